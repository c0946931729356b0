"""Synthetic ponds with a known outline, drawn on any paper."""

import io
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from shapely.geometry import Polygon

from liq_core.ponds.tracing import LeakError, trace_outline

SIZE_PX = 320
OVERSAMPLING = 3
"""Strokes are drawn this many times larger and then reduced, which smooths their edges."""
WATER_COLOURS = ((120, 175, 205), (150, 195, 215), (95, 150, 185), (135, 185, 190))
INK_GREY = 35


class DrawnPond(NamedTuple):
    picture: np.ndarray
    """RGB pixels, after JPEG compression."""
    true_outline: Polygon
    click: tuple
    """The x and y of a pixel inside the pond."""


def plain_paper(rng):
    """Yellowed paper with stains and grain."""
    stains = ndimage.gaussian_filter(rng.normal(size=(SIZE_PX, SIZE_PX, 1)), (15, 15, 0)) * 250
    grain = rng.normal(0, 3, (SIZE_PX, SIZE_PX, 1))
    return np.clip(np.array([232.0, 220, 185]) + stains + grain, 0, 255)


def draw_pond(paper, rng, *, wash=True, outlined=True, hatched=False, gap=0):
    """Draw a pond with two letters in it. Without a `wash` of colour, the whole picture is grey.

    `gap` is how many of the outline's 120 points are left out.
    """
    ring = _random_ring(rng)
    points = [tuple(point) for point in OVERSAMPLING * ring]
    inside = _coverage(lambda pen: pen.polygon(points, fill=255))
    picture = _tint(paper, inside, rng) if wash else paper.mean(axis=2, keepdims=True).repeat(3, axis=2)

    ink = _coverage(lambda pen: _draw_letters(pen, rng))
    if outlined:
        ink = np.maximum(ink, _coverage(lambda pen: pen.line([*points[gap:], points[0]], fill=255, width=6)))
    if hatched:
        ink = np.maximum(ink, _coverage(_draw_hatching) * inside)
    picture = picture * (1 - ink) + INK_GREY * ink + rng.normal(0, 3, picture.shape)
    picture = _after_jpeg(picture, quality=int(rng.integers(45, 80)))

    share_towards_shore = rng.uniform(0, 0.6)
    x, y = SIZE_PX / 2 + share_towards_shore * (ring[rng.integers(len(ring))] - SIZE_PX / 2)
    return DrawnPond(picture, Polygon(ring), (int(x), int(y)))


def overlap(first, second):
    """The area of the intersection over that of the union. It is 1 for equal shapes."""
    return first.intersection(second).area / first.union(second).area


def overlaps_on_real_paper(folder, count, **look):
    """How well one click at the default settings recovers each of `count` ponds. It is 0 where the fill leaks.

    `folder` has JPEG patches of real maps. `look` is passed to `draw_pond`; without it, the look varies.
    """
    rng = np.random.default_rng(1880)
    patches = [np.asarray(Image.open(path).convert("RGB")) for path in sorted(folder.glob("*.jpg"))]
    overlaps = []
    for number in range(count):
        paper = _paper_from_patch(patches[number % len(patches)], rng)
        varied_look = {"outlined": number % 3 > 0, "hatched": number % 5 == 0}
        pond = draw_pond(paper, rng, **(look or varied_look))
        try:
            overlaps.append(overlap(trace_outline(pond.picture, *pond.click), pond.true_outline))
        except LeakError:
            overlaps.append(0)
    return overlaps


def _paper_from_patch(patch, rng):
    """Turn a small patch, mirror it until it is large enough, and cut out a random part."""
    turned = np.rot90(patch, rng.integers(4))
    mirrored = np.pad(turned, ((0, 2 * SIZE_PX), (0, 2 * SIZE_PX), (0, 0)), mode="symmetric")
    row, column = rng.integers(0, SIZE_PX, 2)
    return mirrored[row : row + SIZE_PX, column : column + SIZE_PX].astype(float)


def _random_ring(rng):
    """An irregular ellipse in the middle of the picture, as 120 rows of x and y."""
    angle = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    waves = [rng.uniform(0, 0.3 / order) * np.cos(order * angle + rng.uniform(0, 7)) for order in range(2, 6)]
    ellipse = rng.uniform(22, 85, 2) * np.column_stack([np.cos(angle), np.sin(angle)])
    return SIZE_PX / 2 + ellipse * (1 + sum(waves))[:, None]


def _coverage(draw):
    """How much of each pixel is covered, from 0 to 1, by what `draw` does with a pen."""
    image = Image.new("L", (OVERSAMPLING * SIZE_PX, OVERSAMPLING * SIZE_PX))
    draw(ImageDraw.Draw(image))
    return np.asarray(image.resize((SIZE_PX, SIZE_PX), Image.BOX), dtype=float)[..., None] / 255


def _tint(paper, inside, rng):
    """Paint an uneven wash, which lets the paper's grain and ink show through."""
    unevenness = ndimage.gaussian_filter(rng.normal(size=(SIZE_PX, SIZE_PX)), 14)[..., None]
    strength = np.clip(rng.uniform(0.55, 0.8) + 0.12 * unevenness / unevenness.std(), 0.3, 0.95) * inside
    grain = paper.mean(axis=2, keepdims=True) / np.median(paper.mean(axis=2))
    colour = np.array(WATER_COLOURS[rng.integers(len(WATER_COLOURS))])
    return paper * (1 - strength) + colour * grain * strength


def _draw_letters(pen, rng):
    """Two letters of five random strokes each."""
    for offset_px in (-10, 10):
        centre = SIZE_PX / 2 + rng.uniform(-8, 8, 2) + [offset_px, 0]
        for _ in range(5):
            ends = [tuple(OVERSAMPLING * (centre + rng.uniform(-8, 8, 2))) for _ in range(2)]
            pen.line(ends, fill=255, width=5)


def _draw_hatching(pen):
    for y in range(0, OVERSAMPLING * SIZE_PX, 18):
        pen.line([(0, y), (OVERSAMPLING * SIZE_PX, y)], fill=200, width=3)


def _after_jpeg(picture, quality):
    stream = io.BytesIO()
    Image.fromarray(np.clip(picture, 0, 255).astype(np.uint8)).save(stream, "JPEG", quality=quality)
    return np.asarray(Image.open(stream).convert("RGB"))
