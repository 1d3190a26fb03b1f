"""Telephone numbers in text. libphonenumber knows their forms; the words around tell them from other numbers."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ontology.codes import WordList

_LABELS = WordList("headers", "numbers", "mappings")
#: Seven digits or more that are no part of a word, a path, a decimal or a longer code.
_DIGITS = re.compile(
    r"(?<![\w/+=-])(?<![0-9][.,])[+(]{0,2}[0-9](?:[ ()./\u2010-\u2015-]{0,3}[0-9]){6,}(?![\w%/]|[.,-][0-9])"
)
_YEARS = re.compile(
    r"(?:\W*(?:1[5-9]|20)[0-9]{2}\b)+|\W*(?:19|20)[0-9]{2}\W[01]?[0-9]\W[0-3]?[0-9]|.?[0-9]\W.?[0-9]\W(?:19|20)[0-9]{2}"
)
_DECIMAL = re.compile(r"\+?[0-9]{1,3}\.[0-9]+")
#: Without a label: an area code in brackets, a trunk zero, or the North American grouping. Amounts look like none.
_UNMISTAKABLE = re.compile(
    r"\([0-9]{2,5}\) ?[0-9][0-9 -]+|0[1-9][0-9]{0,3}(?:[ .][0-9]{2,8})+|[0-9]{3}([-.])[0-9]{3}\1[0-9]{4}"
)
_LABEL_END = re.compile(r"(?i)(?:\W+(?:n[º°or]?|number|número))?\W*$")


def _groups(number: str) -> list[str]:
    return re.findall("[0-9]+", number)


@lru_cache(maxsize=1024)
def _is_national(text: str, exactly: bool) -> bool:
    """Whether it is a number in some country; `exactly`, also grouped as that country writes it."""
    import phonenumbers

    for region in sorted(phonenumbers.SUPPORTED_REGIONS):
        try:
            number = phonenumbers.parse(text, region)
        except phonenumbers.NumberParseException:
            continue
        if not exactly and phonenumbers.is_possible_number(number):
            return True
        written = phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.NATIONAL)
        if _groups(written) == _groups(text) and phonenumbers.is_valid_number(number):
            return True
    return False


def _is_international(text: str) -> bool:
    import phonenumbers

    try:
        reason = phonenumbers.is_possible_number_with_reason(phonenumbers.parse(text))
    except phonenumbers.NumberParseException:
        return False
    return reason in (phonenumbers.ValidationResult.IS_POSSIBLE, phonenumbers.ValidationResult.TOO_LONG)


def _is_pages(groups: list[str]) -> bool:
    return len(groups) > 1 and len(groups[-1]) > 2 and 0 < int(groups[-1][:18]) - int(groups[-2][:18]) < 200


def _is_phone(number: str, label: str, nearby: str) -> bool:
    if label == "other" or _DECIMAL.fullmatch(number):
        return False
    if "+" in number:
        return label == "phone" or _is_international(number)
    digits = sum(map(len, _groups(number)))
    if label == "phone":
        return digits > 15 or _is_national(number, False)  # so long a run is several numbers
    if not 9 <= digits <= 13:
        return False
    if label == "contact":
        return _is_national(number, False)
    if _is_pages(_groups(number)) or not (nearby or _UNMISTAKABLE.fullmatch(number)):
        return False
    return _is_national(number, True)


def phone_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each telephone number is, with a label such as `Tel.:` before it."""
    end, label = 0, ""
    for found in _DIGITS.finditer(text):
        if _YEARS.fullmatch(found[0]):
            continue
        start = max(end, found.start() - 40)
        before, number = text[start : found.start()], found[0]
        if number.startswith("(") and ")" not in number:
            number = number[1:]
        if not before and not end and found.end() == len(text) and number[0] not in "+(":
            continue  # a value that is only a number may be any identifier
        words = _LABEL_END.sub("", before)
        word = re.search(r"\w*$", words)
        last = word[0] if word else ""
        # The second number of "Tel. 1 or 2" has the label of the first.
        label = (
            label
            if end and len(before.strip(" ,;/")) < 4
            else _LABELS.exact(" ".join(before.split()[-2:])) or _LABELS.exact(last)
        )
        near = _LABELS.find(before)
        if _is_phone(number, label or "other" * (near == "other"), near * (near != "other")):
            yield (
                start + len(words) - len(last)
                if label == "phone" and _LABELS.exact(last)
                else found.end() - len(number),
                found.end(),
            )
            end = found.end()
