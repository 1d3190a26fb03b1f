import json

import pytest

from mappings.model.privacy import publishable
from mappings.profiles.profile import builtin, builtin_names

SECRETS = {
    "ana.paz@example.org": "example.org",
    "Ana Paz <ana.paz@example.org>": "example.org",
    "529.982.247-25": "982",
    "CPF: 52998224700": "982",
    "52998224725": "982",
    "Submitted by Ana Paz on 2020-01-02T10:00:00Z No. of bitstreams: 1": "Paz",
}


@pytest.mark.parametrize("secret", SECRETS)
@pytest.mark.parametrize("profile", builtin_names())
def test_nothing_private_reaches_a_record_through_any_field(bench, profile, secret):
    cells = {rule.name: secret for rule in builtin(profile).fields} | {"title": "A", "dc.title": "A", secret: "x"}
    [mapped] = bench.mapped(json.dumps([cells]), profile=f'name = "x"\nextends = "{profile}"')
    assert SECRETS[secret] not in repr(mapped)


def test_a_stated_cpf_is_withheld_even_from_an_address(bench):
    record = bench.row(
        {"dc.creator.ID": "529.982.247-25", "dc.identifier.uri": "http://x.org/52998224725.pdf||http://x.org/7"}
    )
    assert [copy.url for copy in record.copies] == ["http://x.org/7"]


def test_the_payload_keeps_what_the_record_withholds(bench):
    path = bench.profiles / "mtd-br.xml"
    assert b"52998224725" in bench.read(path)[0].payload
    assert "52998224725" not in repr(bench.mapped(path))


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("Paz, Ana (ana@example.org)", "Paz, Ana"),
        ("Write to us, e-mail: a@example.org. Thanks", "Write to us. Thanks"),
        ("https://doi.org/10.5555/52998224725", "https://doi.org/10.5555/52998224725"),
        ("Fe@C nanoparticles, 12345678901 of them", "Fe@C nanoparticles, 12345678901 of them"),
    ],
)
def test_only_the_private_part_is_removed(text, kept):
    assert publishable(text) == kept


@pytest.mark.parametrize(
    "said",
    [
        *("+351 213 456 789", "+34612000111", "+30 210 1234 567", "+44 (0)20 7946 0111", "+1 (202) 555-0142"),
        *("(202) 555-0142", "202-555-0142", "020 7946 0111", "(11) 91234-5678", "01 23 45 67 89"),
        *("Tel.: 213456789", "phone number 555-0142", "Τηλ. 2101234567", "Fax 0049 30/1234567", "+49 30\u2011901820"),
    ],
)
def test_no_digit_of_a_telephone_number_is_published(said):
    assert (
        publishable(f"The data are with the author, {said} on weekdays.") == "The data are with the author on weekdays."
    )


def test_a_number_after_a_word_such_as_call_is_a_telephones_and_so_is_the_next():
    assert publishable("For the data call 612 000 111 or 612000112 today.") == "For the data call or today."


@pytest.mark.parametrize(
    "text",
    [
        *("ISBN 0-306-40615-2 and 978-0-306-40615-7", "Mobile 1990-2005 and after", "Wars of 1914-1918 1939-1945"),
        *(
            "Eel Studies 5 (12) 2345-2360",
            "Under grant 202-555-0142",
            "FAPESP 2013/12345-6",
            "It cost 612 345 678 euros",
        ),
        *("See 10.5555/202-555-0142", "At +49.1234567, +8.7654321", "Call number 378.242 1999", "202-555-0142"),
        *("On 01.02.2019 it rained", "ORCID 0000-0002-1825-0097", "A gain of +1 234 567 units"),
    ],
)
def test_other_numbers_stay(text):
    assert publishable(text) == text
