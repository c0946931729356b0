import numpy as np
import pytest
from PIL import Image

from liq_core import InputError
from liq_core.feedback import SILENT
from liq_core.ponds import extraction
from liq_core.ponds.outlines import outline
from liq_core.ponds.tracing import LeakError, trace_outline
from support.drawn_ponds import draw_pond, overlap, overlaps_on_real_paper, plain_paper
from support.logs import shared


def test_one_click_on_real_meiji_paper():
    overlaps = overlaps_on_real_paper(shared("meiji-patches"), 32)
    assert np.median(overlaps) >= 0.9


@pytest.mark.parametrize(
    "look",
    [
        {},
        {"outlined": False, "hatched": True},
        {"wash": False},
        {"wash": False, "gap": 2},
        {"wash": False, "hatched": True},
    ],
)
def test_colour_ink_and_hatching(look):
    rng = np.random.default_rng(2)
    for _ in range(3):
        picture, true, click = draw_pond(plain_paper(rng), rng, **look)
        traced = trace_outline(picture, *click)
        assert traced.is_valid
        assert overlap(traced, true) >= 0.9


def test_an_open_outline_and_bare_paper_leak():
    rng = np.random.default_rng(5)
    picture, _, click = draw_pond(plain_paper(rng), rng, wash=False, gap=50)
    for image, point in ((picture, click), (plain_paper(rng).astype(np.uint8), (100, 100))):
        with pytest.raises(LeakError):
            trace_outline(image, *point)


def test_a_pond_larger_than_the_first_window():
    rng = np.random.default_rng(6)
    picture, true, _ = draw_pond(plain_paper(rng), rng)
    large = np.asarray(Image.fromarray(picture).resize((1280, 1280), Image.BILINEAR))
    assert trace_outline(large, 640, 700).area == pytest.approx(16 * true.area, rel=0.12)


def test_tolerance_widens_the_fill():
    fade = np.clip(np.hypot(*np.mgrid[-150:150, -150:150]) / 60 - 0.5, 0, 1)[..., None]
    picture = (np.array([120, 170, 210]) * (1 - fade) + np.array([235, 220, 180]) * fade).astype(np.uint8)
    assert (
        trace_outline(picture, 150, 150, 0.2).area
        < trace_outline(picture, 150, 150, 0.5).area
        < trace_outline(picture, 150, 150, 0.8).area
    )


def test_a_click_off_the_map():
    with pytest.raises(InputError, match="no map"):
        trace_outline(np.zeros((50, 50, 4), np.uint8), 10, 10)


@pytest.mark.parametrize("seed", range(10))
def test_outlines_of_any_patch_are_valid(seed):
    shape = outline(np.random.default_rng(seed).random((30, 30)) < 0.55)
    assert shape.is_valid
    assert shape.area > 300


def test_extraction_across_strips(monkeypatch):
    monkeypatch.setattr(extraction, "_STRIP_PIXELS", 1)
    rng = np.random.default_rng(7)
    picture, true, _ = draw_pond(plain_paper(rng), rng)
    picture = picture.copy()
    colour = extraction.sample_colour(picture[150:170, 150:170])
    picture[5:13, 5:13] = colour
    (found,) = extraction.extract_patches(
        lambda first, end: picture[first:end], picture.shape[:2], colour[None], 0.5, 200, SILENT
    )
    assert overlap(found, true) >= 0.9
