"""The keywords that state a problem, as the native part takes them."""

import json
from typing import TypeAlias

from ._native import Cells

Keywords: TypeAlias = tuple[str, Cells | None]

NO_KEYWORDS: Keywords = ("{}", None)


def keywords(given: Cells | None = None, **others: object) -> Keywords:
    """The given cells, and as JSON the other parts that are set."""
    parts = {
        name: value for name, value in others.items() if value is not None and value is not False
    }
    return json.dumps(parts), given
