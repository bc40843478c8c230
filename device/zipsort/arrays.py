"""Names for the arrays that pass between stages."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

Image: TypeAlias = NDArray[Any]
"""uint8: grey (height, width), or colour (height, width, 3) in OpenCV's B, G, R order."""

Glyph: TypeAlias = NDArray[Any]
"""uint8 (height, width) of any size: one upright character as bright ink on 0, with margins."""
