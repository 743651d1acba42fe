"""Text made safe for a terminal, which may show only ASCII."""

from typing import TextIO

_PLAIN = str.maketrans(
    {"≤": "<=", "≥": ">=", "∞": "inf", "█": "#", "←": "<-", "†": "*", "≈": "~"}
    | {"α": "alpha", "δ": "delta", "ω": "omega"}
)


def encodable(text: str, stream: TextIO) -> str:
    encoding = getattr(stream, "encoding", None) or "utf-8"
    if text.isascii():
        return text
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return text.translate(_PLAIN).encode(encoding, "backslashreplace").decode(encoding)
    return text


def visible(text: str) -> str:
    """Users' text with its control characters spelled out, so that it stays text."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
