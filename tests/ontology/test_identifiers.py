import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyoxigraph import NamedNode

from ontology.identifiers import authority_iri, is_cnpj, is_cpf, to_iri, work_identifier


@pytest.mark.parametrize(
    ("text", "iri"),
    [
        ("http://x.org/a b[1] 100%.pdf", "http://x.org/a%20b%5B1%5D%20100%25.pdf"),
        ("http://x.org/a%20b#c#d", "http://x.org/a%20b#c%23d"),
        ("https://x.org/διατριβή", "https://x.org/διατριβή"),
        ("www.x.org/a", "http://www.x.org/a"),
        ("Note: see the appendix", ""),
        ("javascript:alert(1)", ""),
    ],
)
def test_an_address_is_mended_and_other_text_is_not_one(text, iri):
    assert to_iri(text) == iri


@given(st.sampled_from(["", "http://", "http://x.org/", "urn:", "doi:10.1234/"]), st.text())
def test_any_text_gives_an_iri_that_the_store_accepts_or_none(start, rest):
    for iri in filter(None, (make(start + rest) for make in (to_iri, work_identifier, authority_iri))):
        assert NamedNode(iri).value == iri


@pytest.mark.parametrize(
    ("texts", "iri"),
    [
        (
            ["10.5555/AB", "doi:10.5555/ab", "(doi)10.5555/ab", "http://dx.doi.org/https://doi.org/10.5555/ab"],
            "https://doi.org/10.5555/ab",
        ),
        (
            ["hdl:2159/7", "http://hdl.handle.net/2159/7", "https://x.org/jspui/handle/2159/7?show=full"],
            "https://hdl.handle.net/2159/7",
        ),
        (["ISBN 0-306-40615-2", "(isbn13)9780306406157"], "urn:isbn:9780306406157"),
        (
            ["http://hdl.handle.net/123456789/7", "https://x.org/bitstream/handle/2159/7/a.pdf", "urn:issn:1234-5678"],
            "",
        ),
    ],
)
def test_spellings_of_an_identifier_are_one_and_shared_ones_are_none(texts, iri):
    assert {work_identifier(text) for text in texts} == {iri}


def test_an_authority_must_name_somebody():
    assert authority_iri("0000-0002-1825-0097") == "https://orcid.org/0000-0002-1825-0097"
    for text in (
        "0000-0002-1825-0098",
        "http://lattes.cnpq.br/",
        "https://x.org",
        "0a81af48-388e-49c4-936a-000000000001",
    ):
        assert authority_iri(text) == ""


def test_check_digits_decide_cpf_and_cnpj():
    assert [is_cpf(text) for text in ("529.982.247-25", "52998224726", "11111111111")] == [True, False, False]
    assert [is_cnpj(text) for text in ("11.222.333/0001-81", "11222333000182")] == [True, False]
