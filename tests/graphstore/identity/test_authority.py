"""Authority files, all constructed."""

import pytest
from msgspec.structs import replace
from pyoxigraph import RdfFormat, parse, serialize

from graphstore.identity.authority import merge_entries, read_authority
from graphstore.identity.descriptions import AuthorityEntry
from mappings.model.record import Text
from ontology.errors import InputError

TURTLE = """# A small thesaurus
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix xl: <http://www.w3.org/2008/05/skos-xl#> .
<urn:x:all> a skos:ConceptScheme ; skos:prefLabel "Everything" .
<urn:x:1> skos:prefLabel "Θερμοκήπια"@el, "Greenhouses"@en ; skos:altLabel "glasshouse"@en ;
    skos:hiddenLabel "grenhouse" .
<urn:x:2> xl:prefLabel [ xl:literalForm "Farming"@en ] ; skos:narrower <urn:x:1> .
"""
FARMING = Text("Farming", "en")
THESAURUS = [
    AuthorityEntry((FARMING,), uri="urn:x:2"),
    AuthorityEntry(
        (Text("Greenhouses", "en"), Text("Θερμοκήπια", "el")),
        (Text("glasshouse", "en"), Text("grenhouse")),
        "urn:x:1",
        (FARMING,),
        broader_uris=("urn:x:2",),
    ),
]
NAMES = [AuthorityEntry((Text("Simões, João"),), (Text("Simoes, J."), Text("J. Simões")))]


@pytest.mark.parametrize("extension", ["ttl", "nt", "rdf", "jsonld"])
@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_skos_is_read_in_every_syntax_whatever_its_name_and_encoding(extension, named, encoding):
    text = serialize(parse(TURTLE, RdfFormat.TURTLE), format=RdfFormat.from_extension(extension)).decode()
    assert read_authority(f"terms.{extension if named else 'txt'}", text.encode(encoding)) == THESAURUS


@pytest.mark.parametrize(
    "text",
    [
        'preferred,variant\n"Simões, João","Simoes, J."\n"Simões, João",J. Simões\n',
        'Variants,Preferred form,Notes\r\n"Simoes, J. | J. Simões","Simões, João",checked\r\n',
        "Simões, João;Simoes, J.;J. Simões\n",
        "Simões, João\tSimoes, J.\tJ. Simões",
        "sep=;\nAdvisors\n\nname;variant 1;variant 2\nSimões, João;Simoes, J.;J. Simões\n;;\n",
        '"Simões, João","Simoes, J.; J. Simões"\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_table_is_read_as_people_save_it(text, encoding):
    assert read_authority("names.csv", text.encode(encoding)) == NAMES


def test_columns_give_languages_uris_and_broader_terms():
    text = "uri,prefLabel@en,preferred[el],altLabel_en,variant,broader (en)\n"
    text += "urn:x:1,Greenhouses,Θερμοκήπια,glasshouse,grenhouse,Farming\nurn:x:2,Farming,,,,\n"
    assert read_authority("terms.csv", text.encode()) == [replace(one, broader_uris=()) for one in THESAURUS]


def test_a_first_keyword_that_could_be_a_heading_is_kept():
    assert read_authority("terms.csv", b"label,tag\n") == [AuthorityEntry((Text("label"),), (Text("tag"),))]


def test_entries_of_two_files_unite_by_their_preferred_form():
    (entry,) = merge_entries([THESAURUS[0], AuthorityEntry((FARMING,), (Text("Husbandry"),))]).values()
    assert entry == AuthorityEntry((FARMING,), (Text("Husbandry"),), "urn:x:2")


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.csv", b"", "a.csv: holds no row"),
        ("a.csv", b"preferred,variant\nx,y\n,z\n", 'a.csv, row 3: "z" has no preferred form'),
        ("a.csv", b"preferred,others\nx,y\n", 'a.csv, row 1: column "others" is not known'),
        ("a.csv", b"preferred,lang\nx,nonsense\n", 'a.csv, row 2: "nonsense" is not a language'),
        ("a.csv", b"preferred,uri\nx,see: below\n", 'a.csv, row 2: "see: below" is not a URI'),
        ("a.csv", b'a,b\nc,"d\ne,f\n', "a.csv, row 2: a quotation mark .* never closed"),
        ("a.xlsx", b"PK\x03\x04", "a.xlsx: not a text file"),
        ("a.ttl", b"<urn:a> <urn:b> .", "a.ttl: not valid SKOS: .*line 1"),
        ("a.ttl", b"<urn:a> <urn:b> <urn:c> .", "a.ttl: holds no concept"),
        ("a.json", b"// notes\n{}", "a.json: not valid SKOS"),
        ("a.json", b'{"@context": "https://example.invalid/c", "@id": "urn:a"}', "none is fetched"),
        ("a.json", b"[" * 500 + b"]" * 500, "nested more than"),
        ("a.rdf", b'<!DOCTYPE r [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><r/>', "external or nested XML entity"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_place(name, data, message):
    with pytest.raises(InputError, match=message):
        read_authority(name, data)


def test_a_file_in_two_encodings_is_refused_and_one_that_a_ledger_holds_is_read_whole(catalog, tmp_path):
    data = "preferred,variant\nΕλιές,Ελιά\n".encode() + "Educação,Ensino\n".encode("cp1252")
    assert sorted(entry.preferred[0].value for entry in read_authority("k.csv", data)) == ["Educação", "Ελιές"]
    (tmp_path / "k.csv").write_bytes(data)
    with pytest.raises(InputError, match="line 3 has a letter in another encoding"):
        catalog.add_authority("keywords", tmp_path / "k.csv")
