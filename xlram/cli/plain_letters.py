"""Stand-ins for the characters that a legacy code page, such as Korean 949, lacks."""

import codecs
import re
import unicodedata

HANDLER = "xlram.plain_letters"
# "10⁶" must become neither "10?" nor "106".
_POWER = re.compile("[⁻⁰¹²³⁴-⁹]+")
_SPELLED = {"μ": "u", "−": "-", "–": "-", "—": "-", "×": "x", "≤": "<=", "≥": ">=", "₩": "KRW "}


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter, before = error.object[error.start], error.object[: error.start][-1:]
    plain = unicodedata.normalize("NFKD", letter)
    plain = "".join(_SPELLED.get(each, each) for each in plain if not unicodedata.combining(each))
    if _POWER.match(letter) and not _POWER.match(before):
        plain = f"^{plain}"
    return plain if plain.isascii() else "?", error.start + 1


codecs.register_error(HANDLER, _stand_in)
