"""Tracing a pond from one click. The ponds are drawn by the tests, so their true outlines are known."""

import numpy as np
import pytest
from PIL import Image

from liq_core import InputError
from liq_core.ponds.tracing import LeakError, trace_outline
from support.drawn_ponds import draw_pond, overlap, overlaps_on_real_paper, plain_paper
from support.logs import shared


def test_one_click_recovers_a_pond_drawn_on_real_meiji_paper():
    overlaps = overlaps_on_real_paper(shared("meiji-patches"), 32)
    assert np.median(overlaps) >= 0.9


@pytest.mark.parametrize(
    "look",
    [
        pytest.param({}, id="colour and outline"),
        pytest.param({"outlined": False, "hatched": True}, id="colour and hatching"),
        pytest.param({"wash": False}, id="outline only"),
        pytest.param({"wash": False, "gap": 2}, id="outline with a small gap"),
        pytest.param({"wash": False, "hatched": True}, id="outline and hatching"),
    ],
)
def test_a_pond_is_traced_however_it_is_drawn(look):
    rng = np.random.default_rng(2)
    for _ in range(3):
        pond = draw_pond(plain_paper(rng), rng, **look)
        traced = trace_outline(pond.picture, *pond.click)
        assert traced.is_valid
        assert overlap(traced, pond.true_outline) >= 0.9


def test_an_outline_with_a_wide_gap_leaks():
    rng = np.random.default_rng(5)
    pond = draw_pond(plain_paper(rng), rng, wash=False, gap=50)
    with pytest.raises(LeakError):
        trace_outline(pond.picture, *pond.click)


def test_a_click_on_bare_paper_leaks():
    paper = plain_paper(np.random.default_rng(5)).astype(np.uint8)
    with pytest.raises(LeakError):
        trace_outline(paper, 100, 100)


def test_a_pond_larger_than_the_first_window_is_traced_whole():
    rng = np.random.default_rng(6)
    pond = draw_pond(plain_paper(rng), rng)
    # The picture is enlarged 4 times, from 320 pixels, so the area grows 16 times.
    enlarged = np.asarray(Image.fromarray(pond.picture).resize((1280, 1280), Image.BILINEAR))
    assert trace_outline(enlarged, 640, 700).area == pytest.approx(16 * pond.true_outline.area, rel=0.12)


def test_a_higher_tolerance_widens_the_fill():
    # The blue fades into the paper between 30 and 90 pixels from the centre.
    fade = np.clip(np.hypot(*np.mgrid[-150:150, -150:150]) / 60 - 0.5, 0, 1)[..., None]
    picture = (np.array([120, 170, 210]) * (1 - fade) + np.array([235, 220, 180]) * fade).astype(np.uint8)
    low, middle, high = (trace_outline(picture, 150, 150, tolerance).area for tolerance in (0.2, 0.5, 0.8))
    assert low < middle < high


def test_a_click_where_the_picture_is_transparent_is_refused():
    with pytest.raises(InputError, match="no map"):
        trace_outline(np.zeros((50, 50, 4), np.uint8), 10, 10)
