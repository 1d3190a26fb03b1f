import pytest
from hypothesis import given
from hypothesis import strategies as st

from ontology.names import Match, compare, compatible, is_particle, looks_like_body, parse_name

NAME_PARTS = [
    "Silva",
    "da",
    "J.",
    "João",
    "Maria",
    "Jr.",
    "Dr.",
    ",",
    "Wang",
    "Yi-Chia",
    "(",
    ")",
    '"',
    "1950-",
    "JA",
    "y",
]
names = st.one_of(st.text(max_size=40), st.lists(st.sampled_from(NAME_PARTS), max_size=6).map(" ".join))


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ("Okoro, Ada N.", "Okoro, Ada N."),
        ("Ada N. Okoro", "Okoro, Ada N."),
        ("Okoro, Ada.", "Okoro, Ada"),
        ("Okoro AN", "Okoro, A. N."),
        ("Okoro A. N.", "Okoro, A. N."),
        ("OKORO Ada", "OKORO, Ada"),
        ("Prof. Dr.-Ing. Jan van der Berg", "van der Berg, Jan"),
        ("Okoro, Dr. Ada", "Okoro, Ada"),
        ("Ada Okoro, Ph.D.", "Okoro, Ada"),
        ("Okoro, Ada, 1950-, author.", "Okoro, Ada"),
        ("Okoro, Ada (University of Lagos)", "Okoro, Ada"),
        ("Okoro, D.R.", "Okoro, D.R."),
        ("Okoro, Ed", "Okoro, Ed"),
        ("Herr, Ada", "Herr, Ada"),
        ("Okoro, John, Jr.", "Okoro, John, Jr."),
        ("John Okoro III", "Okoro, John, III"),
        ("Okoro, JR", "Okoro, J. R."),
        ("João da Silva Filho", "Silva Filho, João da"),
        ("Juan Pérez Gómez", "Pérez Gómez, Juan"),
        ("QUISPE MAMANI JUAN CARLOS", "QUISPE MAMANI, JUAN CARLOS"),
        ("ΠΑΠΑΔΑΚΗΣ ΓΕΩΡΓΙΟΣ", "ΠΑΠΑΔΑΚΗΣ, ΓΕΩΡΓΙΟΣ"),
        ("Δρ. Ελένη Μαρκάκη", "Μαρκάκη, Ελένη"),
        ("Zhang Xiaoming", "Zhang, Xiaoming"),
        ("ИВАНОВА АННА ЮРЬЕВНА", "ИВАНОВА, АННА ЮРЬЕВНА"),
        ("Ada Okoro et al.", "Okoro, Ada"),
        ("王伟", "王伟"),
        ("Lück, Esther Hermes Lück", "Lück, Esther Hermes"),
        ("Ferrer Roig, Ana Ferrer Roig", "Ferrer Roig, Ana"),
        ("Wei, Li Wei", "Wei, Li Wei"),
        ("Μαρκατος Ιωαννης", "Μαρκατος, Ιωαννης"),
        ("Markatos Ioannis", "Markatos, Ioannis"),
        ("Τσακούνης Λάμπρος", "Τσακούνης, Λάμπρος"),
        ("Λάμπρος Τσακούνης", "Τσακούνης, Λάμπρος"),
        ("Roig, Mª Teresa", "Roig, María Teresa"),
    ],
)
def test_a_name_is_labelled_family_first_without_titles(written, label):
    assert parse_name(written).label == label


@pytest.mark.parametrize(
    ("dates", "birth", "death"),
    [
        ("1926–2003", 1926, 2003),
        ("(1926-2003)", 1926, 2003),
        ("1926-", 1926, None),
        ("b. 1926", 1926, None),
        ("d. 2003", None, 2003),
        ("-2003", None, 2003),
        ("fl. 1926", None, None),
    ],
)
def test_dates_are_taken_from_a_name(dates, birth, death):
    name = parse_name(f"Ruiz Soto, Ana, {dates}")
    assert (name.label, name.birth, name.death) == ("Ruiz Soto, Ana", birth, death)


@pytest.mark.parametrize("quoted", ['"La Dama,"', "“La Dama,”", "«La Dama»,"])
def test_a_quoted_pseudonym_is_taken_from_a_name(quoted):
    name = parse_name(f"Ruiz Soto, Ana, {quoted} 1852-1901")
    assert (name.label, name.pseudonym, name.birth) == ("Ruiz Soto, Ana", "La Dama", 1852)


@pytest.mark.parametrize(
    ("a", "b", "match"),
    [
        ("Παπαδάκης, Γεώργιος", "Papadakis, Georgios", Match.EQUAL),
        ("Ευθυμίου, Ευάγγελος", "Efthymiou, Evangelos", Match.EQUAL),
        ("Иванов, Борис", "Boris Ivanov", Match.EQUAL),
        ("Souza, João de", "João Souza", Match.EQUAL),
        ("Luo, Jian-Yong", "Luo, Jianyong", Match.EQUAL),
        ("Okoro, A. N. (Ada Ngozi)", "Okoro, Ada Ngozi", Match.EQUAL),
        ("Okoro, Ada", "Okoro, Ada N.", Match.FULLER),
        ("Ferrer, Ana", "Ferrer Roig, Ana", Match.FULLER),
        ("Schäfer, Jörg", "Schaefer, Joerg", Match.FULLER),
        ("Παπαδάκης, Γιώργος", "Papadakis, Georgios", Match.VARIANT),
        ("Χατζάκης, Χρήστος", "Hatzakis, Hristos", Match.VARIANT),
        ("Okoro, Bill", "Okoro, William", Match.VARIANT),
        ("DeLuca, Ada", "De Luca, Ada", Match.VARIANT),
        ("Ferrer Roig, Ana", "Roig Ferrer, Ana", Match.VARIANT),
        ("Roig, Lia Prado Nunes", "Roig, Lia Nunes Prado", Match.VARIANT),
        ("Hartig, Ana", "Harti, Ana", Match.VARIANT),
        ("Song, Young-Chol", "Song, Young C.", Match.FULLER),
        ("Luo, Jian-Yong", "Luo, J.-Y.", Match.INITIAL),
        ("Silva, J.", "Silva, João", Match.INITIAL),
        ("Roig, M. Teresa", "Roig, Teresa", Match.PARTIAL),
        ("Silva Filho, João", "Silva, João", Match.PARTIAL),
        ("Ngozi Okoro", "Okoro Ngozi", Match.PARTIAL),
    ],
)
def test_forms_of_one_name_agree(a, b, match):
    assert compare(parse_name(a).form, parse_name(b).form).match == match


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("Silva, João", "Silva, José"),
        ("Silva, Mario", "Silva, Maria"),
        ("Silva, Daniel", "Silva, Daniela"),
        ("Okoro, Ada N.", "Okoro, Ada B."),
        ("García López, Ana", "García Pérez, Ana"),
        ("Silva Filho, João", "Silva Neto, João"),
        ("Wang, Yi", "Wang, Yi-Chia"),
        ("Zhang, Wei", "Zang, Wei"),
        ("Luo, Jian-Yong", "Luo, J.-X."),
        ("Ivanov, Sasha", "Ivanova, Sasha"),
        ("Ferrer Roig, Ana", "Roig Ferrer, Inés"),
        ("Roig, Lia P. N.", "Roig, Lia N. P."),
        ("Okoro, Ada, 1901-1950", "Okoro, Ada, 1960-"),
        ("Okoro, Author1", "Okoro, Author2"),
        ("Okoro, Author 1", "Okoro, Author 12"),
        ("", ""),
    ],
)
def test_different_names_are_incompatible(a, b):
    assert not compatible(a, b)


@pytest.mark.parametrize(
    "text",
    [
        "Example University, degree granting institution",
        "World Bank",
        "NASA",
        "Acme, Inc.",
        "Okoro, A. & Co",
        "Friends of the Harbour",
        "Universidad de Ejemplo (Lima)",
        "Programa de Pós-Graduação em Física",
        "ΤΕΙ Κρήτης",
        "Τμήμα Φυσικής",
        "Forschungszentrum Beispiel",
        "École des mines",
        "Politecnico di Esempio",
    ],
)
def test_a_body_is_recognised(text):
    assert looks_like_body(text)


@pytest.mark.parametrize(
    "text",
    [
        "Church, Ada",
        "Kenneth Church",
        "Center, Alice",
        "Roig Company, Juan",
        "Ada Okoro (Example University)",
        "Tei-Wen Okoro",
        "SILVA",
        "",
    ],
)
def test_a_person_is_not_taken_for_a_body(text):
    assert not looks_like_body(text)


@given(names, names)
def test_any_two_texts_compare_alike_in_both_orders(a, b):
    looks_like_body(a)
    assert compatible(a, b) == compatible(b, a)
    assert compatible(a, a) == bool(parse_name(a).form)


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ("Trần Thị Mỹ Linh", "Trần, Thị Mỹ Linh"), ("Le Van Quang", "Le, Van Quang"), ("Đỗ Minh", "Đỗ, Minh"),
        ("Phạm Văn Hoàng", "Phạm, Văn Hoàng"), ("Hoang Van Nguyen", "Van Nguyen, Hoang"), ("Linh Trần", "Trần, Linh"),
        ("Park Min-su", "Park, Min-su"), ("Zhang Xiao Ming", "Zhang, Xiao Ming"), ("Kim Thornby", "Thornby, Kim"),
        ("高橋　蓮", "高橋, 蓮"), ("박 민수", "박, 민수"), ("アン ソーンビー", "ソーンビー, アン"),
        ("Szabó Gergely", "Szabó, Gergely"), ("Gergely Szabó", "Szabó, Gergely"),
        ("Ousmane SY", "SY, Ousmane"), ("Ndeye SOW", "SOW, Ndeye"), ("KA Moussa", "KA, Moussa"),
        ("Xiaoling WU", "WU, Xiaoling"), ("Thornby BA", "Thornby, B. A."), ("Thomas MA", "Thomas, M. A."),
        ("PGS.TS. Trần Thị Bình", "Trần, Thị Bình"), ("GS Venkata Rama Rao", "Rao, G. S. Venkata Rama"),
        ("д.б.н., проф. Петров Игорь Иванович", "Петров, Игорь Иванович"), ("دکتر مریم احمدی", "احمدی, مریم"),
        ("канд. техн. наук, доц. Орлова Нина Львовна", "Орлова, Нина Львовна"),
        ("Иванов И.И., к.ф.-м.н.", "Иванов, И.И."),
        ("dr hab. Jan Nowak, prof. UAM", "Nowak, Jan"), ("Dr. García López, Dr. Ana", "García López, Ana"),
        ("Dr. Dewi Lestari, S.T., M.T.", "Lestari, Dewi"), ("Dr. García López, M.A.", "García López, M.A."),
        ("izv. prof. dr. sc. Ana Marić", "Marić, Ana"), ("PD Dr. med. Eva Roth", "Roth, Eva"),
        ("doc. Ing. Jan Novák, Ph.D., MBA", "Novák, Jan"), ("Dr. van Dijk, Jan", "van Dijk, Jan"),
        ("أ.د. سعاد يوسف", "يوسف, سعاد"), ("นางสาวสุดา ใจดี", "ใจดี, สุดา"),
        ("Yamada, Taro / 山田太郎", "Yamada, Taro"), ("李伟 Li Wei", "李伟"),
        ("maria silva phd", "silva, maria"),
        ("Rina Wulandari, S.Si., M.Kom.", "Wulandari, Rina"), ("Ir. Rina Wulandari, S.T., M.Eng", "Wulandari, Rina"),
        ("Wulandari, Rina, S. Pd., M.M.", "Wulandari, Rina"), ("Rina Wulandari S.Pd.", "Wulandari, Rina"),
        ("Thornby, M.A., M.Sc.", "Thornby, M.A."), ("Ferrer Roig, S.T.", "Ferrer Roig, S.T."),
        ("Petrov, S.Yu.", "Petrov, S.Yu."),
    ],
)  # fmt: skip
def test_the_surname_is_found_in_the_order_of_the_names_own_country(written, label):
    assert parse_name(written).label == label


def test_a_space_in_an_east_asian_name_makes_no_other_name():
    assert parse_name("高橋 蓮").form == parse_name("高橋蓮").form == parse_name("高橋, 蓮").form


def test_a_particle_is_written_in_lower_case():
    assert [
        word
        for word in ["Femke", "van", "den", "Van", "von", "der", "'t", "de", "la", "Te", "te"]
        if not is_particle(word)
    ] == ["Femke", "Van", "Te"]


@pytest.mark.parametrize("name", ["Oulun kaupunki", "Maa- ja metsätalousministeriö", "Lunds kommun", "Gemeente Delft"])
def test_towns_and_ministries_of_other_countries_are_bodies(name):
    assert looks_like_body(name)
