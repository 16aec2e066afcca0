"""Clear away what comes along when an equation is pasted: labels, fonts and long names.

What goes is blanked out. Nothing changes place, so an error can still point into the user's text.
"""

import re
import unicodedata

from .typesetting import GREEK

_ASKS = (
    r"(?:Find|Compute|Calculate|Derive|Determine|Evaluate|Obtain|Identify|Express|Write|Give|Show"
    r"|Prove|Verify|Sketch|Plot|Is|Does|What|For what|For which)\b"
)
# One letter of a question that gives no value, and builds no other series from the model's.
_PLAIN = (
    r"(?:(?!(?i:\b(?:when|if|given|with|where|assum|suppos|equal|differ|chang|log|squar|sum|noise))"
    r"|\d?[.,]\d)(?:[A-Za-z\dργψπ\s,.?'()]|(?<=[a-z]{2})-(?=[a-z]{2})|_[tn]\b))"
)
_QUESTION = re.compile(
    rf"\A\s*{_ASKS}(?:(?![AM][RA]\(){_PLAIN}){{0,200}}\b(?:of|for|that|whether)\b"  # Find … of
    rf"|(?<=[.,;]\s)\s{{0,80}}(?:\(?[a-h]\)\s)?{_ASKS}{_PLAIN}{{0,400}}\Z"  # Find its ACF.
    r"|(?:\b(?:causal|invertible|stationary|and|or)\b[ ,/]*){1,6}(?:\?|\.\Z)"
)
_ASIDES = [
    r"(?i)\A\W*(?:exercise|problem|question|example|model) [\dA-Z][\d.]*[:.]",
    r"\A\s*(?:\(?(?:[a-h]|[ivx]{1,4}|\d\d?)\)|\d\d?\.(?=\s))(?=\s*[\w\\$(∇∆])",  # (a), 2.
    r"\A\s*\((?:[A-Z]\.?\d+(?:\.\d+)*\)|\d+(?:\.\d+)+\)(?=\s\s))",  # a number in the left margin
    r"(?i)\A\s*(?!.{0,200}(?:mean|varia|drift|noise|walk)[^=]{0,200}=)"  # words that lead up to it
    r"[a-z ,'-]{12,200}\b(?:model|process|equation|by|follows)\b",
    r"(?:(?<=[tn\d)}\].,])\s|\s\s|\\q?quad)\s{0,80}\([1-9]\d*(?:\.\d+)*\)"  # the equation's number
    r"(?=[\s$.,]*(?:\\[\])]|\\end\{\w+\*?\})?[\s$]*\Z)",
    r"(?<=\d)_\{\([\d.]+\)\}|\\underset\{\([\d.]+\)\}",  # a standard error
    r"\b[BL] (?:is|denotes) the (?:back(?:ward)?[ -]?shift|lag) operator",
    r"(?i)\b(?:cov\s*[(\[][^()]{1,30}|E\s*[(\[](?:\\?[^\W_]+_[^()^_]{1,12}?){2})[)\]]"
    r"\s*=\s*0(?![.,]?\d)(?: (?:for|if)[^,;=]{1,20})?",  # the noise is uncorrelated
    r"(?:(?<=uncorrelated with )|(?<=independent of ))"
    r"(?![^;]{0,200}(?:[=~∼]|sim|mean|varia))[^;]{0,80}",
]
_FONT = re.compile(
    r"\\(?:math[a-z]+|text[a-z]*|operatorname|mbox|boldsymbol|bm|dot|(?:wide)?(?:hat|tilde))\b\s*"
)
_TIME = r"_\{?[tn](?![a-z])|[(\[]t\b"
_LONG_NAME = re.compile(
    rf"(?<![\\A-Za-z])(?!{'|'.join(GREEK)}|eps|vareps|nabla|Delta|ln|log|(?:cos|sin|exp)\()"
    rf"([A-Za-z]{{3,20}}|[A-Za-z]['′*])(?={_TIME})"
)
_LOGARITHM = re.compile(r"\\?(?:ln|log)\s*(\()?\s*([A-Za-z])(_\{[^{}]*\}|_?t(?:[-−]\d+)?)(?(1)\))")


def cleared(text: str) -> tuple[str, list[str]]:
    """Return the text with only its mathematics left, and notes on what that has changed.

    >>> cleared("(b) GDP_t = 0.5GDP_{t-1}")
    ('      y_t = 0.5  y_{t-1}', ['The series GDP is written $y$.'])
    """
    text = _without_fonts(text)
    for aside in _ASIDES if "=" in text else []:
        text = re.sub(aside, _blank, text)
    text, asks = _QUESTION.subn(_blank, text)
    notes = ["The question's words are set aside: the call decides what is worked."] * (asks > 0)
    if "=" not in text:
        return text, notes
    text = re.sub(r"(?<=\b[A-Za-z])\((\d+)\)(?=\s*=)", r"_\1 ", text)  # X(0) = 3
    left = text[: text.find("=")]
    letter = next((c for c in "yzxv" if not re.search(rf"(?<![a-z]){c}[_(\[tn]", text)), "ÿ")
    if first := _LOGARITHM.search(left):
        logged = first[2]
        name = f"log {logged}"
        text = _LOGARITHM.sub(
            lambda found: (
                (letter + found[3]).rjust(len(found[0])) if found[2] == logged else found[0]
            ),
            text,
        )
    elif (first := _LONG_NAME.search(left)) and not re.search(_TIME, left[: first.start()]):
        name = first[1]
        text = text.replace(name, letter.rjust(len(name)))
    else:
        return text, notes
    return text, [*notes, f"The series {name} is written ${letter}$."]


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _without_fonts(text: str) -> str:
    r"""Blank out \text{…}, \hat and their kind, and set italics upright."""
    letters = [ordinary(c) if unicodedata.category(c) in ("Ll", "Lu") else c for c in text]
    letters = [new if len(new) == 1 else old for new, old in zip(letters, text, strict=True)]
    for found in _FONT.finditer(text):
        letters[found.start() : found.end()] = " " * len(found[0])
        if group := re.match(r"\{[^{}]*\}", text[found.end() : found.end() + 200]):
            letters[found.end()] = letters[found.end() + group.end() - 1] = " "
    return "".join(letters).replace("ŷ", "y")


def ordinary(text: str) -> str:
    """Turn raised, lowered and italic characters into those on a keyboard."""
    return unicodedata.normalize("NFKC", text).replace("−", "-")
