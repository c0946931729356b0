"""Synthetic ponds of known outline, drawn over any paper."""

import io

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from shapely.geometry import Polygon

SIZE = 320
WASHES = ((120, 175, 205), (150, 195, 215), (95, 150, 185), (135, 185, 190))


def tiled(patch, rng):
    mirrored = np.pad(np.rot90(patch, rng.integers(4)), ((0, 2 * SIZE), (0, 2 * SIZE), (0, 0)), mode="symmetric")
    row, column = rng.integers(0, SIZE, 2)
    return mirrored[row : row + SIZE, column : column + SIZE].astype(float)


def plain_paper(rng):
    stains = ndimage.gaussian_filter(rng.normal(size=(SIZE, SIZE, 1)), (15, 15, 0)) * 250
    return np.clip(np.array([232.0, 220, 185]) + stains + rng.normal(0, 3, (SIZE, SIZE, 1)), 0, 255)


def blob(rng):
    angle = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    wobble = 1 + sum(rng.uniform(0, 0.3 / k) * np.cos(k * angle + rng.uniform(0, 7)) for k in range(2, 6))
    return SIZE / 2 + (rng.uniform(22, 85, 2) * np.column_stack([np.cos(angle), np.sin(angle)])) * wobble[:, None]


def layer(paint):
    """What `paint` draws, anti-aliased, as 0 to 1."""
    image = Image.new("L", (3 * SIZE, 3 * SIZE))
    paint(ImageDraw.Draw(image))
    return np.asarray(image.resize((SIZE, SIZE), Image.BOX), dtype=float)[..., None] / 255


def draw_pond(paper, rng, *, wash=True, outlined=True, hatched=False, gap=0):
    """Returns the picture after JPEG compression, the true outline, and a point to click."""
    ring = blob(rng)
    points = [tuple(point) for point in 3 * ring]
    inside = layer(lambda pen: pen.polygon(points, fill=255))
    picture = paper if wash else paper.mean(axis=2, keepdims=True).repeat(3, axis=2)
    if wash:
        uneven = ndimage.gaussian_filter(rng.normal(size=(SIZE, SIZE)), 14)[..., None]
        strength = np.clip(rng.uniform(0.55, 0.8) + 0.12 * uneven / uneven.std(), 0.3, 0.95) * inside
        # A wash tints the paper, and leaves its grain and ink showing.
        grain = paper.mean(axis=2, keepdims=True) / np.median(paper.mean(axis=2))
        picture = paper * (1 - strength) + np.array(WASHES[rng.integers(len(WASHES))]) * grain * strength

    def letters(pen):
        for centre in (SIZE / 2 + rng.uniform(-8, 8, 2) + [offset, 0] for offset in (-10, 10)):
            for _ in range(5):
                pen.line([tuple(3 * (centre + rng.uniform(-8, 8, 2))) for _ in range(2)], fill=255, width=5)

    def hatching(pen):
        for y in range(0, 3 * SIZE, 18):
            pen.line([(0, y), (3 * SIZE, y)], fill=200, width=3)

    ink = layer(letters)
    if outlined:
        ink = np.maximum(ink, layer(lambda pen: pen.line([*points[gap:], points[0]], fill=255, width=6)))
    if hatched:
        ink = np.maximum(ink, layer(hatching) * inside)
    picture = picture * (1 - ink) + 35 * ink + rng.normal(0, 3, picture.shape)
    stream = io.BytesIO()
    Image.fromarray(np.clip(picture, 0, 255).astype(np.uint8)).save(stream, "JPEG", quality=int(rng.integers(45, 80)))
    click = SIZE / 2 + rng.uniform(0, 0.6) * (ring[rng.integers(len(ring))] - SIZE / 2)
    return np.asarray(Image.open(stream).convert("RGB")), Polygon(ring), tuple(int(value) for value in click)


def overlap(first, second):
    return first.intersection(second).area / first.union(second).area


def overlaps_on_real_paper(folder, count, **look):
    """How well one click at default settings recovers each of `count` ponds; 0 where the fill leaks."""
    from liq_core.ponds.tracing import LeakError, trace_outline

    rng, overlaps = np.random.default_rng(1880), []
    papers = [np.asarray(Image.open(path).convert("RGB")) for path in sorted(folder.glob("*.jpg"))]
    for number in range(count):
        paper = tiled(papers[number % len(papers)], rng)
        picture, true, click = draw_pond(
            paper, rng, **(look or {"outlined": number % 3 > 0, "hatched": number % 5 == 0})
        )
        try:
            overlaps.append(overlap(trace_outline(picture, *click), true))
        except LeakError:
            overlaps.append(0)
    return overlaps
