"""A small invented table of two boreholes, with nothing unusual in it."""

HEADER = "bh_id,lon,lat,depth_m,n,soil,fc,gamma,gwl_m"
ROWS = [
    "001,139.75,35.68,1.3,4,細砂,12,17.64,1.5",
    "001,139.75,35.68,2.3,0,細砂,,17.64,1.5",
    "001,139.75,35.68,3.3,125,砂礫,,19.6,1.5",
    "002,139.76,35.69,1.3,7,盛土,,17.64,2.5",
    "002,139.76,35.69,2.3,9,シルト,,17.64,2.5",
]
CLEAN_CSV = "\n".join([HEADER, *ROWS]) + "\n"
JAPANESE_HEADER = "孔番,経度（度）,緯度（度）,深度(m),Ｎ値,土質名,細粒分含有率Fc[%],単位体積重量(kN/m³),地下水位 GL-m"
CELLS = [line.split(",") for line in CLEAN_CSV.splitlines()]
