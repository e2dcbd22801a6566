"""Write a call as Python source."""

import math
from typing import Any


def call(function: str, variable: str | None, /, *arguments: Any, **options: Any) -> str:
    """Write a call whose first argument is a variable, if any, and whose others are values."""
    parts = [variable] if variable else []
    parts += [_literal(value) for value in arguments]
    parts += [f"{name}={_literal(value)}" for name, value in options.items()]
    return f"{function}({', '.join(parts)})"


def _literal(value: Any) -> str:
    if isinstance(value, float) and math.isinf(value):
        return f'float("{value}")'
    text = repr(value)
    return (
        f'"{text[1:-1]}"'
        if isinstance(value, str) and '"' not in value and text[0] == "'"
        else text
    )
