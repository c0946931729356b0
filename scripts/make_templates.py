"""Write resources/templates and resources/models."""

from __future__ import annotations

from itertools import product

from headless import ROOT, leave, start_qgis

TEMPLATES = ROOT / "resources" / "templates"

HOLE_HEADERS = ("孔番", "経度", "緯度", "孔口標高(m)", "地下水位(m)")
TEST_HEADERS = (
    "孔番",
    "深度(m)",
    "N値",
    "土質名",
    "細粒分含有率(%)",
    "D50(mm)",
    "塑性指数",
    "単位体積重量(kN/m3)",
    "地質時代",
)
EXAMPLE_HOLES = (
    ("記入例-1", "140.7100", "35.2550", "2.50", "1.20"),
    ("記入例-2", "140°42'54\"", "35°15'30\"", "2.80", "GL-1.5"),
    ("記入例-3", "140.7120", "35.2560", "2.60", "0.60"),
)
EXAMPLE_TESTS = (
    ("記入例-1", "1.30", "4", "埋土（砂）", "12"),
    ("記入例-1", "2.30", "6", "細砂", "18", "0.16", "NP", "18.5", "完新世"),
    ("記入例-1", "3.30", "自沈", "シルト"),
    ("記入例-1", "4.30", "50/12", "砂礫"),
    ("記入例-2", "1.15～1.45", "3", "盛土"),
    ("記入例-2", "2.15～2.45", "8", "シルト質砂"),
    ("記入例-2", "3.15～3.45", ">50", "泥岩"),
)
SOUNDING_HEADERS = ("孔番", "貫入深さ(m)", "荷重Wsw(kN)", "半回転数Na", "推定土質")
EXAMPLE_SOUNDINGS = (
    ("記入例-3", "0.25", "1.00", "8", "盛土"),
    ("記入例-3", "0.50", "0.75", "0", "粘性土"),
    ("記入例-3", "0.75", "1.00", "15", "砂質土"),
)
ADVICE = (
    "記入例は架空の値です。消してから入力してください。",
    "「孔」のシートは孔ごとに 1 行、「試験」のシートは標準貫入試験ごとに 1 行です。孔番で結び付けます。",
    "必須の列は、孔番・経度・緯度・深度・N値です。わからない値は空欄にしてください（0 にしないでください）。",
    "深度は試験の中央（開始深度 + 0.15 m）です。1.15～1.45 のような範囲でもかまいません。",
    "位置は JGD2011 の十進度か度分秒です。平面直角座標なら見出しを X(北)・Y(東) に変え、読み込むときに系を選びます。",
    "スクリューウエイト貫入試験（SWS）は「SWS」のシートに 25 cm ごとに 1 行で書きます。自沈は半回転数を 0 にします。",
    "使わないシートは、見出しだけ残して空にしてかまいません。",
    "セルの書式は文字列にしてあります。50/12 が日付に、001 が 1 に変わるのを防ぐためです。",
)


def write_borehole_workbook() -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    workbook = Workbook()
    workbook.remove(workbook.active)
    contents = (
        ("孔", HOLE_HEADERS, EXAMPLE_HOLES),
        ("試験", TEST_HEADERS, EXAMPLE_TESTS),
        ("SWS", SOUNDING_HEADERS, EXAMPLE_SOUNDINGS),
    )
    for title, header, rows in contents:
        worksheet = workbook.create_sheet(title)
        for row in (header, *rows):
            worksheet.append(row)
        for column in worksheet.columns:
            dimension = worksheet.column_dimensions[column[0].column_letter]
            dimension.width = 22
            dimension.number_format = "@"
            column[0].font = Font(bold=True)
            for cell in column:
                cell.number_format = "@"
        worksheet.freeze_panes = "A2"
    notes = workbook.create_sheet("説明")
    for line in ADVICE:
        notes.append([line])
    workbook.properties.creator = "LiqMap"
    workbook.save(TEMPLATES / "boreholes.xlsx")


def write_tables() -> None:
    # The paper's grid, with 0 m for the unimproved case. It gives no values of alpha.
    grid = product((2.5, 7.5, 15, 30, 45), (0.1, 0.5, 1.0, 2.0, 3.3), (5, 10, 20), (0, 1, 2, 3))
    tables = {
        "obayashi_nomogram": [
            "b_cm,b_over_z,pressure_kpa,improved_m,alpha",
            *(",".join(map(str, node)) + "," for node in grid),
        ],
        "obayashi_tilt": ["penetration_cm,tilt_per_1000", "0,"],
        "soil_names": ["name,soil", "崖錐堆積物,砂礫"],
    }
    for name, lines in tables.items():
        (TEMPLATES / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8-sig")


def write_models() -> None:
    from qgis.core import QgsProcessingModelAlgorithm

    from liqmap.ui.toolbox.workflows import WORKFLOWS, build_model

    for workflow in WORKFLOWS:
        model = QgsProcessingModelAlgorithm()
        model.loadVariant(build_model(workflow, on_sample=False))
        model.toFile(str(ROOT / "resources" / "models" / f"{workflow.name}.model3"))


if __name__ == "__main__":
    start_qgis("ja")
    write_borehole_workbook()
    write_tables()
    write_models()
    leave()
