"""Shapes and names of fields that no profile lists, and values that are easily misread."""

import json
from pathlib import Path

import pytest

from mappings.model.privacy import publishable
from mappings.model.received import Notice, Unreadable
from mappings.model.record import Text
from mappings.writers import facts
from ontology.codes import parse_type
from ontology.errors import InputError

OTHERS = Path(__file__).parents[2] / "fixtures" / "others"


def credits(record):
    return [(credit.role, credit.agent.name) for credit in record.credits if credit.role != "grantor"]


def notices(bench, content):
    return " ".join(reading.message for reading in bench.read(content) if isinstance(reading, Notice))


@pytest.mark.parametrize("name", ["nested.xml", "nested.json", "labelled.xml", "form.csv"])
def test_nested_split_and_labelled_names_are_joined(bench, name):
    record = bench.records(OTHERS / name)[0]
    assert (record.titles[0].value[:4], bench.names(record, "author")) == ("Eels", ["Lee, Ann"])
    assert bench.names(record, "advisor") in (["Roe, Max"], ["Max Roe"])


def test_a_section_about_something_else_is_not_the_work(bench):
    [mapped] = bench.mapped(OTHERS / "nested.xml")
    assert ([title.value for title in mapped.record.titles], mapped.unmapped) == (["Eels"], ("project",))
    assert (mapped.record.year, mapped.record.degree, mapped.record.degree_title) == (2019, "master", "MSc")


@pytest.mark.parametrize(
    "content",
    [
        '<r><title>A</title><contributor role="supervisor">Roe, Max</contributor></r>',
        '<r><title>A</title><contributor type="Supervisor"><last>Roe</last><first>Max</first></contributor></r>',
        "<r><title>A</title><contributors><examiner/><advisor>Roe, Max</advisor></contributors></r>",
        '<rows><row title="A" supervisor="Roe, Max"/></rows>',
        '<r xmlns:x="urn:x"><x:title>A</x:title><x:tutor>Roe, Max</x:tutor></r>',
        '{"title": "A", "people": [{"name": "Roe, Max", "role": "thesis advisor"}]}',
        '{"title": "A", "custom_fields": [{"name": "Supervisor(s)", "value": "Roe, Max"}]}',
        'dc.title,local.contributor.firstSupervisor\nA,"Roe, Max"',
        'title,contributor_1,contributor_1_type\nA,"Roe, Max",advisor',
        "title,advisor1_lname,advisor1_fname\nA,Roe,Max",
        "título,Apellidos del director,Nombre del director\nA,Roe,Max",
        'title,NM_ORIENTADOR\nA,"Roe, Max"',
    ],
)
def test_a_role_is_understood_wherever_it_is_given(bench, content):
    assert credits(bench.records(content)[0]) == [("advisor", "Roe, Max")]


def test_initials_are_no_placeholder(bench):
    records = bench.records("title,Last Name,First Name\nA,Lee,S. D.\nB,Chan,Na\nC,Unknown,Unknown")
    assert [bench.names(record, "author") for record in records] == [["Lee, S. D."], ["Chan, Na"], []]


def test_lists_of_split_names_are_paired_or_else_named(bench):
    [paired, unpaired] = bench.mapped("title,Last Name,First Name\nA,Lee; Chan,Ann; Bo\nB,Lee; Chan,Ann")
    assert bench.names(paired.record, "author") == ["Lee, Ann", "Chan, Bo"]
    assert (unpaired.record.credits, unpaired.unmapped) == ((), ("Last Name", "First Name"))


def test_columns_are_understood_by_their_parts(bench):
    table = "titulo,nomePrograma,grauAcademico,Defesa,field_abstract,Author full names,Authors\n"
    table += "A,Geologia,Mestrado,21/03/2016,B,C D,D C."
    [record] = bench.records(table)
    assert (bench.chains(record), record.degree, record.year) == ([["programme:Geologia"]], "master", 2016)
    assert (record.abstracts, bench.names(record, "author")) == ((Text("B"),), ["D C."])
    assert "nomePrograma = programme (guessed)" in notices(bench, table)


FINNISH = """Heiti;Höfundur;Leiðbeinandi;Útgefið;Asiasanat;URL;Tutkinto;Osoite
Ankeriaat joissa ja järvissä;Virtala, Aino;Koskela, Matti;2019;ankerias, joet, kalat;https://example.org/1;MSc;Katu 1, Oulu, Suomi
Metsän kasvu pohjoisessa;Lainio, Eero;Koskela, Matti;2018;metsä, kasvu, ilmasto;https://example.org/2;PhD;Tie 2, Turku, Suomi"""  # noqa: E501


def test_columns_are_understood_by_their_values_and_ingest_says_so(bench):
    first, second = bench.mapped(FINNISH)
    assert (second.record.titles, second.record.year, second.record.degree) == (
        (Text("Metsän kasvu pohjoisessa"),),
        2018,
        "doctor",
    )
    assert (credits(first.record), len(first.record.subjects)) == ([("author", "Virtala, Aino")], 3)
    assert (first.unmapped, [(each.field, each.target) for each in first.resembling]) == (
        ("Leiðbeinandi", "Osoite"),
        [("Leiðbeinandi", "advisor")],
    )
    assert "guessed from their values: Heiti = title; Höfundur = author; Útgefið = year" in notices(bench, FINNISH)


@pytest.mark.parametrize("header", ["Date of birth", "Last modified", "Enrolled"])
def test_a_date_about_something_else_is_not_guessed_to_be_the_works(bench, header):
    assert bench.records(f"title,{header}\nA,1990-02-03")[0].year is None


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("PMID- 1\nTI  - Eels", "PubMed"),
        ("FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nTI Eels", "Web of Science"),
        ("-- MySQL dump 10\nCREATE TABLE t (title, author);", "database dump"),
        ("<ead><archdesc><did><title>Eels</title></did></archdesc></ead>", "EAD"),
        ("<lot><zork><blip>1</blip></zork></lot>", "root element is <lot>"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_name(bench, content, name):
    with pytest.raises(InputError, match=name):
        bench.read(content)


def test_a_table_of_something_else_gives_no_empty_works(bench):
    [refusal] = bench.read("date,description,amount\n2020-01-02,Paid the rent,400")
    assert isinstance(refusal, Unreadable) and "not understood" in refusal.message
    with pytest.raises(InputError, match="not understood"):
        bench.mapped(bench.page("x").replace(bench.dc("x"), "<zork><blip>b</blip><flob>c</flob></zork>"))


def test_dublin_core_without_a_title_still_goes_in(bench):
    [mapped] = bench.mapped(bench.dc("<dc:identifier>https://example.org/1</dc:identifier><dc:colour>red</dc:colour>"))
    assert (mapped.record.id, mapped.unmapped) == ("https://example.org/1", ("dc.colour",))


def test_an_item_that_says_only_that_it_is_not_available_is_no_work(bench):
    assert bench.records(bench.page("<dc:status>Item is not available</dc:status>"))[0].withheld == "withdrawn"


def test_personal_details_are_private_in_any_column(bench):
    [mapped] = bench.mapped(OTHERS / "form.csv")
    assert [s for s in ("991122", "High St", "1990", "Peru", "late fee", "7946", "Rua A") if s in repr(mapped)] == []
    [mapped] = bench.mapped(
        '<mods><titleInfo><title>A</title></titleInfo><note type="staff note">late fee</note></mods>'
    )
    assert "late fee" not in repr(mapped)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("Ann Lee, tel. 210 555 0142", "Ann Lee"),
        ("Write or ring +44 20 7946 0123 today", "Write or ring today"),
        ("Λυράκη Άννα (Α.Μ. 4471)", "Λυράκη Άννα"),
        ("Ann Lee; Student ID: A0099112", "Ann Lee"),
        ("Ann Lee; Date of birth: 3 Feb 1990; Citizenship: Peru", "Ann Lee"),
        ("Home address: 1 High St, Town; M.S. thesis", "M.S. thesis"),
        ("Mobile 1990-2005 telephony grew by +12 500 lines", None),
        ("A matrícula 2019 cresceu; citizenship: rights and duties in 1990", None),
    ],
)
def test_labelled_details_are_removed_from_running_text(text, kept):
    assert publishable(text) == (kept or text)


def test_what_follows_a_name_after_a_semicolon_is_no_person(bench):
    names = (
        "Abreu, Lia; Universidade Federal do Leste",
        "Bastos, Rui; UFL",
        "Couto, Eva; Mestranda em Letras",
        "Dias, Gil; Eça, Ivo",
    )
    [record] = bench.records(
        bench.dc("<dc:title>A</dc:title>" + "".join(f"<dc:creator>{n}</dc:creator>" for n in names))
    )
    assert [name for _, name in credits(record)] == ["Abreu, Lia", "Bastos, Rui", "Couto, Eva", "Dias, Gil", "Eça, Ivo"]
    assert [body.name for credit in record.credits for body in credit.agent.affiliations] == [
        "Universidade Federal do Leste",
        "UFL",
    ]


@pytest.mark.parametrize(
    ("greek", "latin", "count"),
    [
        ("Λυράκης, Ευθύμιος", "Lyrakis, Efthymios", 1),
        ("Μποτσης Ηλιας", "Ilias Botsis", 1),
        ("Λυράκης, Ευθύμιος", "Lyrakis, Markos", 2),
        ("Λυράκης, Ευθύμιος", "Lee, Ann", 2),
    ],
)
def test_one_name_in_two_scripts_is_one_author(bench, greek, latin, count):
    [record] = bench.records(
        bench.dc(f"<dc:title>A</dc:title><dc:creator>{greek}</dc:creator><dc:creator>{latin}</dc:creator>")
    )
    assert (len(record.credits), record.credits[0].agent.name) == (count, greek)
    assert record.credits[0].agent.other_names == (Text(latin),) * (count == 1)


def test_greek_repositories_words_for_language_and_type(bench):
    record = bench.row({"dc.language": "Ελληνική γλώσσα", "dc.type": "born_digital_graduate_thesis"})
    assert (record.languages, record.degree) == (("el",), "bachelor")
    assert [parse_type(text) for text in ("Μεταπυχιακές Εργασίες", "Διπλωματικά έγγραφα")] == ["c_bdcc", ""]


def test_only_real_markup_is_removed(bench):
    record = bench.row(
        {"dc.title": "Zinc along <a> and <110>: 10<sup>4</sup> <i>in situ</i>, H<sub>2</sub>O, x<y and z>w"}
    )
    assert record.titles[0].value == "Zinc along <a> and <110>: 10⁴ in situ, H₂O, x<y and z>w"


def test_an_address_that_was_escaped_twice_stays_whole(bench):
    assert (
        bench.row({"file": "https://example.org/get?a=1&amp;amp;b=2"}).copies[0].url
        == "https://example.org/get?a=1&b=2"
    )


def test_a_fence_around_a_table_is_no_record(bench):
    assert bench.titles("```csv\nid,title\n1,A\n2,B\n```\n") == ["A", "B"]
    assert len(bench.records("```csv\nid,title\n1,A\n```\n")) == 1


def test_cyrillic_is_not_read_as_greek(bench):
    content = "title\nУгри реки Волги".encode("cp1251")
    assert bench.titles(content) == ["Угри реки Волги"]
    assert "read as Windows-1251" in notices(bench, content)


@pytest.mark.parametrize("cells", [{"dc.contributor.advisor": "Sin registro"}, {"dc.title.alternative": "(Néant)"}])
def test_listed_placeholders_give_nothing(bench, cells):
    record = bench.row(cells)
    assert (record.credits, record.alternative_titles) == ((), ())


def test_the_dublin_core_of_eprints_gives_its_page_degree_and_university(bench):
    elements = {"relation": "https://example.org/7/", "title": "Eels", "type": "NonPeerReviewed"}
    elements["identifier"] = "Lee, Ann (2019) Eels. Masters thesis, University of Eastwold."
    [record] = bench.records(bench.dc("".join(f"<dc:{name}>{text}</dc:{name}>" for name, text in elements.items())))
    assert ([(copy.url, copy.landing) for copy in record.copies], record.relations) == (
        [("https://example.org/7/", True)],
        (),
    )
    assert (record.degree, bench.chains(record)) == ("master", [["institution:University of Eastwold"]])
    assert facts.link(record, "https://catalogue.example.org/works/1") == "https://example.org/7/"


def test_the_qualified_dublin_core_of_digital_commons(bench):
    elements = {"title": "Eels", "thesis.degree.name": "Doctor of Philosophy", "thesis.degree.discipline": "Zoology"}
    elements["contributor"] = "Max Roe, Jo Kim, Bo Chan"
    [record] = bench.records(bench.dc("".join(f"<dc:{name}>{text}</dc:{name}>" for name, text in elements.items())))
    assert bench.names(record, "contributor") == ["Max Roe", "Jo Kim", "Bo Chan"]
    assert (record.degree, bench.chains(record)) == ("doctor", [["programme:Zoology"]])


def test_vufind_gives_authors_as_keys(bench):
    [record] = bench.records(OTHERS / "vufind.json")
    assert (credits(record), record.degree) == ([("author", "Silva, Ana")], "master")
    assert bench.records(json.dumps({"title": "A", "o:is_public": False}))[0].withheld == "private"


def marc(bench, *lines, title="Eels"):
    [record] = bench.records("\n".join(["=LDR  00000nam a2200000 i 4500", f"=245  10$a{title}", *lines]))
    return record


@pytest.mark.parametrize(
    ("written", "title"),
    [
        ("<<Der>> Aal", "Der Aal"),
        ("<<A>> history", "A history"),
        ("<< s >> Tal", "s Tal"),
        ("Το <<νέο>> ψάρι", "Το <<νέο>> ψάρι"),
    ],
)
def test_marcs_marks_around_words_that_do_not_sort(bench, written, title):
    assert marc(bench, title=written).titles[0].value == title


def test_proquests_marc_has_a_school_code_and_advisors_in_a_note(bench):
    record = marc(bench, r"=500  \\$aAdvisors: Max Roe; Jo Kim Committee members: Bo Chan.", r"=790  \\$a9071")
    assert credits(record) == [("advisor", "Max Roe"), ("advisor", "Jo Kim"), ("committee", "Bo Chan")]


@pytest.mark.parametrize("dash", [" -- ", "-"])
def test_a_senior_thesis_is_a_bachelors(bench, dash):
    record = marc(bench, rf"=502  \\$aThesis (Senior){dash}Eastwold University, 1981.")
    assert (record.degree, bench.chains(record)) == ("bachelor", [["institution:Eastwold University"]])


def test_marc_701_names_advisors(bench):
    assert bench.names(marc(bench, r"=701  \\$aRoe, Max$aKim, Jo$uCERN"), "advisor") == ["Roe, Max", "Kim, Jo"]


def test_marcs_links_scripts_reproductions_and_languages(bench):
    record = marc(
        bench,
        "=008  120101r20121968xx      o     000 0 eng d",
        r"=041  0\$aengspapor",
        r"=100  1\$6880-01$aLyrakis, Nikos.",
        r"=880  1\$6100-01$aΛυράκης, Νίκος.",
        r"=264  \1$c2012.",
        r"=502  \\$aThesis (Ph.D.)--Eastwold University, 1968.",
        r"=506  0\$aOpen access",
        "=856  40$uhttps://example.org/1.pdf$zDiscover the full text",
        "=856  40$uhttps://example.org/2.pdf$3With a covering note",
        "=856  40$uhttps://example.org/3.jpg$3Cover image",
    )
    assert (record.year, record.languages, record.access) == (1968, ("en", "es", "pt"), "open")
    assert (credits(record), record.credits[0].agent.other_names) == (
        [("author", "Λυράκης, Νίκος")],
        (Text("Lyrakis, Nikos"),),
    )
    assert [copy.url[-5:] for copy in record.copies] == ["1.pdf", "2.pdf"]


def test_the_attributes_of_mods_change_what_an_element_means(bench):
    [record] = bench.records("""<mods><titleInfo type="translated" usage="primary"><title>Eels</title></titleInfo>
        <name><namePart>Lee, Ann</namePart><role><roleTerm>dis</roleTerm></role></name><name><namePart>Kim, Jo</namePart></name>
        <originInfo><place><placeTerm type="code">enk</placeTerm></place><place><placeTerm>York</placeTerm></place></originInfo>
        <originInfo eventType="manufacture"><publisher>A printer</publisher></originInfo>
        <language objectPart="summary"><languageTerm>ger</languageTerm></language><language><languageTerm>eng</languageTerm></language>
        </mods>""")  # noqa: E501
    assert (record.titles, record.languages, record.publication_place) == ((Text("Eels"),), ("en",), "York")
    assert credits(record) == [("author", "Lee, Ann"), ("contributor", "Kim, Jo")]
