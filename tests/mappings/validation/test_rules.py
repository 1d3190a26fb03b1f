import pytest

from mappings.profiles.profile import builtin, builtin_names
from mappings.validation import Validation


def errors(path, profile=None):
    return [finding for finding in Validation(profile and builtin(profile)).run([path]) if finding.severity == "error"]


@pytest.mark.parametrize("name", builtin_names())
def test_a_complete_record_has_no_errors(bench, name):
    assert errors(next(bench.profiles.glob(name + ".*"))) == []


@pytest.mark.parametrize(
    ("profile", "old", "new", "field", "value", "remedy"),
    [
        ("tcdmeta", "bachelorThesis", "bachelorTheses", "heal.type", "bachelorTheses", "write bachelorThesis"),
        ("tcdmeta", "<TCD:Survey>0</TCD:Survey>", "", "TCD:Survey", "", "add survey"),
        ("tcdmeta", ">0<", ">perhaps<", "TCD:Survey", "perhaps", "write true or false"),
        ("tcdmeta", "Λυράκης, Νικόλαος", "N/A", "heal.advisorName", "", "add advisor"),
        (
            "tcdmeta",
            "<heal:access>",
            '<heal:advisorName xml:lang="en">Bo</heal:advisorName><heal:access>',
            "heal.advisorName",
            "Λυράκης, Νικόλαος",
            "keep one",
        ),
        ("tcdmeta", ' xml:lang="el">άρδευση', ">άρδευση", "heal.keyword", "άρδευση", "add xml:lang"),
        ("tcdmeta", '"el">άρδευση', '"g!">άρδευση', "heal.keyword", "άρδευση", "write a tag"),
        ("tcdmeta", 'scheme="LCC"', 'scheme="Mine"', "heal.classification", "Mine", "use one of LCC"),
        ("tcdmeta", "application/pdf", "PDF", "heal.fileFormat", "PDF", "write application/pdf"),
        ("mtd-br", "2008-12-15", "15/12/2008", "DateDefense", "15/12/2008", "write 2008-12-15"),
        ("mtd-br", "2008-12-15", "2008-02-30", "DateDefense", "2008-02-30", "write YYYY"),
        ("mtd-br", "52998224725", "52998224726", "Author/CPF", "(withheld)", "check its 11 digits"),
        ("mtd-br", "11444777000161", "11444777000162", "InstitutionDefense/CNPJ", "11444777000162", "check its 14"),
        ("mtd-br", "<Abbreviation>BCMR</Abbreviation>", "", "DepositoryLibrary/Abbreviation", "", "add its abbr"),
        ("mtd-br", ">POR<", ">brasileiro<", "Language", "brasileiro", "write an ISO 639"),
        ("mtd-br", "2008-12-15", "ask ana@example.org", "DateDefense", "ask", "write YYYY"),
        ("gredos", "<dcterms:created>[ND]</dcterms:created>", "", "dcterms.created or dcterms.issued", "", "add at"),
        ("gredos", "ciconia</dc:title>", "ciconia.</dc:title>", "dc.title", "Ciconia ciconia.", "No full stop"),
    ],
)
def test_one_fault_is_one_finding_with_its_place_and_remedy(bench, profile, old, new, field, value, remedy):
    path = bench.write((bench.profiles / f"{profile}.xml").read_text().replace(old, new))
    [finding] = errors(path, profile)
    assert (finding.file, finding.position, finding.field, finding.value) == (str(path), "record 1", field, value)
    assert str(finding.remedy).startswith(remedy) and finding.record


def test_completeness_counts_records_with_a_real_value(bench):
    validation = Validation()
    list(validation.run([bench.write("dc.title,dc.subject,local.x\nA,a||b,1\nB,N/A,\n,c,\nD,,")]))
    rows = {row.field: (row.present, row.records, row.percent) for row in validation.completeness()}
    assert (rows["dc.title"], rows["dc.subject"], rows["dc.type"]) == ((3, 4, 75.0), (2, 4, 50.0), (0, 4, 0.0))
    assert (validation.invalid, validation.unmapped) == (1, {"local.x": 1})
