"""A built-in vocabulary is one data file. This one is constructed."""

import pytest

from ontology.errors import InputError
from ontology.vocabularies import parse_vocabulary

PRIORITIES = """
title = "Research priorities"
assigned_by = "topic"

[concepts.nature]
label.en = "Nature"

[concepts.sea]
broader = "nature"
label.en = "The sea"
label.pt = "O mar"
examples = "coral reefs; marine life; fish and fisheries"

[concepts.justice]
label.en = "Justice"
examples = "criminal procedure; prisons and detention; the rights of the accused"

[concepts.space]
label.en = "Space"
examples = "galaxies and stars; satellites"

[crosswalks.UDC]
space = "681"
"""


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('broader = "nature"', 'broader = "natur"', "there is no concept natur"),
        ('space = "681"', 'spice = "681"', "there is no concept spice"),
        ('label.en = "Nature"', 'label.en = "Nature"\nbroader = "sea"', "form a cycle"),
        ("[concepts.justice]", '[concepts."a b>"]', "a code of letters"),
        ("assigned_by", "asigned_by", "asigned_by"),
        ('"topic"', "topic", "line 3"),
    ],
)
def test_a_faulty_file_is_refused_with_its_fault(right, wrong, message):
    with pytest.raises(InputError, match=message):
        parse_vocabulary("priorities", PRIORITIES.replace(right, wrong))
