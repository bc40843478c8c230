"""Takes printed boxes and rules out of a strip without cutting the strokes that cross them."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.shear import sharpest_shear
from zipsort.vision.sheet import box, quantile

# Lengths are in heights of the text, or of the boxes once those are known.
MIN_RULE_LENGTH = 2.0
MAX_RULE_THICKNESS = 0.2
MIN_BOX_HEIGHT = 0.7
MIN_CELL_WIDTH, MAX_CELL_WIDTH = 0.45, 1.5
MIN_CELLS = 3
MAX_CELL_WIDTH_SPREAD = 0.2
MIN_INK_ON_THE_LID, MAX_INK_ON_THE_RIM = 0.75, 0.5
MIN_SHARE_OF_FILLED_CELLS = 0.7
MIN_SIDE_COVER = 0.85
MIN_INK_IN_A_FILLED_CELL = 0.03  # of its area
LINE_OF_DARKEST = 0.2
_SLOPES = np.linspace(-0.06, 0.06, 13)
_SLANTS = np.linspace(-0.3, 0.3, 13)


def erase_rules(ink: Image, digit_px: int) -> Image:
    """Remove long thin level lines."""
    widened = cv2.dilate(ink, box(1, 3))
    rules = cv2.morphologyEx(widened, cv2.MORPH_OPEN, box(int(MIN_RULE_LENGTH * digit_px), 1))
    if rules.max() < LINE_OF_DARKEST * ink.max():
        return ink
    # Blurred print runs together too, but over its whole height.
    thickest = int(MAX_RULE_THICKNESS * digit_px) + 4
    rules = cv2.morphologyEx(rules, cv2.MORPH_TOPHAT, box(1, thickest))
    return _subtract(ink, rules, box(1, thickest - 2))


def erase_boxes(ink: Image, digit_px: int) -> tuple[Image, int, int]:
    """The ink without its row of boxes, the number erased, and the number found empty."""
    faintest = LINE_OF_DARKEST * float(ink.max())
    mask = cv2.threshold(ink, faintest, 255, cv2.THRESH_BINARY)[1]
    flats = cv2.morphologyEx(cv2.dilate(mask, box(1, 3)), cv2.MORPH_OPEN, box(digit_px // 2, 1))
    edges = _top_and_bottom(cv2.bitwise_and(flats, mask), digit_px)
    if edges is None:
        return ink, 0, 0
    slope, top, bottom = edges
    height, (rows, columns) = bottom - top, ink.shape
    y, x = np.divmod(np.flatnonzero(mask > 0)[::2], columns)
    row = y - slope * (x - columns / 2)
    between = (row > top + 2) & (row < bottom - 2)
    slant = sharpest_shear(x[between], y[between] - rows / 2, _SLANTS)
    to_ink = np.array([[1, slant, -slant * rows / 2], [slope, 1, -slope * columns / 2]])
    square = cv2.warpAffine(ink, to_ink, (columns, rows), flags=cv2.WARP_INVERSE_MAP)
    # Half the lids' own darkness tells lines from their blur, be they black or pale.
    lids = square[max(top - 1, 0) : top + 2].max(axis=0)
    level = max(0.55 * quantile(lids, 0.4, (lids > 0.7 * faintest).view(np.uint8)), 6)
    square = cv2.threshold(square, level, 255, cv2.THRESH_BINARY)[1]
    cells = _cells(square > 0, top, bottom)
    inset = max(height // 7, 3)
    if not cells or not _has_thin_lids(square, cells, top, bottom, inset) or _is_irregular(cells):
        return ink, 0, 0
    inner = square[top + inset : bottom - inset]
    filled = sum(
        float(inner[:, (3 * left + right) // 4 : (left + 3 * right) // 4 + 1].mean())
        > 255 * MIN_INK_IN_A_FILLED_CELL
        for left, right in cells
    )
    if len(cells) < MIN_CELLS or filled < MIN_SHARE_OF_FILLED_CELLS * len(cells):
        return ink, 0, len(cells) - filled
    return _erase(ink, to_ink, cells, top, bottom), len(cells), len(cells) - filled


def _has_thin_lids(
    square: Image, cells: list[tuple[int, int]], top: int, bottom: int, inset: int
) -> bool:
    """Bold print, and a row of 0s, 6s and 9s, enclose spaces too; but no clean lines bound them."""
    columns = np.concatenate([np.arange(*cell) for cell in cells])
    rows = np.clip(
        [top, bottom, top + inset + 1, bottom - inset - 1, top - inset, bottom + inset],
        0,
        len(square) - 1,
    )
    lids, within, without = (square[rows][:, columns] > 0).reshape(3, -1).mean(axis=1)
    return bool(lids > MIN_INK_ON_THE_LID and max(within, without) < MAX_INK_ON_THE_RIM)


def _is_irregular(cells: list[tuple[int, int]]) -> bool:
    widths = sorted(right - left for left, right in cells)
    usual = widths[len(widths) // 2]
    alike = sum(abs(width - usual) <= MAX_CELL_WIDTH_SPREAD * usual for width in widths)
    return alike < 0.6 * len(cells) or sum(widths) < 0.4 * (cells[-1][1] - cells[0][0])


def _top_and_bottom(flats: Image, digit_px: int) -> tuple[float, int, int] | None:
    """The slope and rows of the best pair of long level edges, if there is one."""
    y, x = np.divmod(np.flatnonzero(flats > 0), flats.shape[1])
    if len(y) < 4 * MIN_CELLS * MIN_CELL_WIDTH * digit_px:
        return None
    rows, x = len(flats), x - flats.shape[1] / 2
    slope = sharpest_shear(y[::3], x[::3], _SLOPES)
    piles = np.bincount(np.clip(np.rint(y - slope * x), 0, rows - 1).astype(int), minlength=rows)
    reach = int(MIN_BOX_HEIGHT * digit_px / 2)
    smooth = np.convolve(piles, (0.3, 0.4, 0.3), "same")
    top = int(smooth[: rows // 2 - reach].argmax())
    bottom = rows // 2 + reach + int(smooth[rows // 2 + reach :].argmax())
    weaker, between = (
        min(smooth[top], smooth[bottom]),
        np.sort(smooth[top:bottom])[(bottom - top) // 2],
    )
    if weaker < max(MIN_CELLS * MIN_CELL_WIDTH * (bottom - top), 1.4 * between):
        return None
    return slope, top, bottom


def _cells(square: Array, top: int, bottom: int) -> list[tuple[int, int]]:
    """The clear columns, left to right, of each space that is closed on all four sides."""
    height = bottom - top
    widened = square.copy()
    widened[:, 1:] |= square[:, :-1]
    is_wall = widened[top + 1 : bottom].mean(axis=0) >= MIN_SIDE_COVER
    lidded = square[max(top - 2, 0) : top + 3].max(axis=0) & square[bottom - 2 : bottom + 3].max(
        axis=0
    )
    changes = np.flatnonzero(np.diff(is_wall, prepend=False, append=False)).reshape(-1, 2)
    walls = [(start, end) for start, end in changes.tolist()]
    cells, index = [], 0
    while index < len(walls) - 1:
        left = walls[index][1]
        # A tall stroke inside the cell looks like a wall; the true one is further on.
        index += 1
        while index < len(walls) - 1 and walls[index][0] - left < MIN_CELL_WIDTH * height:
            if (
                lidded[left : walls[index][0]].mean() < MIN_SIDE_COVER
                or walls[index][0] - left < 0.2 * height
            ):
                left = walls[index][1]
            index += 1
        right = walls[index][0]
        is_cell_wide = MIN_CELL_WIDTH * height <= right - left <= MAX_CELL_WIDTH * height
        if is_cell_wide and lidded[left:right].mean() >= MIN_SIDE_COVER:
            cells.append((left, right))
    return cells


def _erase(ink: Image, to_ink: Array, cells: list[tuple[int, int]], top: int, bottom: int) -> Image:
    height, size = bottom - top, ink.shape[::-1]
    square = cv2.warpAffine(ink, to_ink, size, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)
    narrowest = min(right - left for left, right in cells)
    lids = _lines(square, box(int(0.9 * narrowest), 1), box(1, 3))
    reach = max(height // 10, 3)
    lids[: max(top - reach, 0)] = lids[top + reach + 1 : bottom - reach] = lids[
        bottom + reach + 1 :
    ] = 0
    walls = _lines(square, box(1, int(0.88 * height)), box(3, 1))
    # A tall 1 is as straight as a wall, but stands inside a cell.
    for left, right in cells:
        if right - left < 1.3 * narrowest:
            walls[:, left + 2 : right - 2] = 0
    return _subtract(ink, cv2.warpAffine(cv2.max(lids, walls), to_ink, size), box(5, 5))


def _lines(ink: Image, along: Image, across: Image) -> Image:
    """The ink of straight lines at least as long as ``along``, with some play for a wobble."""
    exact = cv2.morphologyEx(ink, cv2.MORPH_OPEN, along)
    loose = cv2.morphologyEx(cv2.dilate(ink, across), cv2.MORPH_OPEN, along)
    return cv2.dilate(cv2.addWeighted(exact, 0.45, loose, 0.7, 0), across.T)


def _subtract(ink: Image, lines: Image, bridge: Image) -> Image:
    """Take the lines away, then give back the ink where a stroke goes on at both sides."""
    bare = cv2.subtract(ink, lines)
    return cv2.min(ink, cv2.morphologyEx(bare, cv2.MORPH_CLOSE, bridge))
