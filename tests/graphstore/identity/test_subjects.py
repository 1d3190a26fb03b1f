"""Keywords and classes. All records here are constructed."""

import csv
from collections import Counter
from itertools import combinations

import msgspec
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from graphstore.identity.descriptions import AuthorityEntry
from graphstore.identity.subjects import SubjectMatcher, SubjectMention
from mappings.model.record import Record, Term, Text
from tests.graphstore.identity.resolving import resolve


def term(text):
    label, _, lang = text.partition("@")
    return Term(label, lang)


def record(*terms, abstract="", classes=()):
    subjects = tuple(term(t) if isinstance(t, str) else t for t in terms)
    return Record("r", subjects=subjects, classes=classes, abstracts=(Text(abstract),))


class Subjects:
    def __init__(self, records, authority=()):
        matcher, self.keys, held, offered = SubjectMatcher(authority), {}, {}, []
        for one in records:
            keys, mentions = matcher.mentions(one)
            self.keys.update(keys)
            for mention in mentions:
                assert held.setdefault(mention.key, mention) == mention
            offered += mentions
        found, links, held = resolve(matcher, offered)
        self.doubts = [{held[x.a].label, held[x.b].label} for x in links if x.verdict == "doubt"]
        self.all, self._of = [], {}
        for keys in found:
            if matcher.is_entity(members := [held[key] for key in keys]):
                self.all.append(matcher.describe(members))
                self._of.update(dict.fromkeys(keys, self.all[-1]))

    def __getitem__(self, wanted):
        return self._of[self.keys[term(wanted) if isinstance(wanted, str) else wanted]]

    def path(self, wanted):
        found = [self[wanted]]
        while found[-1].broader:
            found.append(self._of[found[-1].broader[0]])
        return [subject.label.value for subject in reversed(found)]


def subjects_of(*terms, authority=()):
    return Subjects([record(one) for one in terms], authority)


@pytest.mark.parametrize(
    "spellings",
    [
        "greenhouse|Greenhouses|GREENHOUSES|green house@en",
        "θερμοκήπιο|ΘΕΡΜΟΚΗΠΙΑ|θερμοκηπίων@el",
        "educação|Educacao|EDUCAÇÃO@pt|Educa??o@pt",
        "fungal community|Fungal communities@en-US",
        "rain forest|rain-forests|Rainforest",
        "behavioural analyses|behavioral analysis",
        "Education, Higher|higher education",
        "type II diabetes|Type 2 diabetes",
        "CNNs|CNN",
        "COVID-19|Covid19",
        "red neuronal@es|Redes neuronales@es|redes neuronales",
        "Inversión pública|Inversiones públicas",
        "Rede neural artificial@pt|Redes neurais artificiais",
        "Método de elementos finitos@pt|Métodos dos elementos finitos@pt",
        "Óptica não linear@pt-PT|ótica não-linear@pt-BR",
        "Völkerrechtlicher Vertrag@de|völkerrechtliche Verträge@de|Voelkerrechtliche Vertraege@de",
        "Energiemarkt|Energiemärkte",
        "Kind@de|Kinder@de",
        "υδατικός πόρος|Υδατικοί πόροι|υδατικών πόρων",
        "σύστημα|συστήματα|ΣΥΣΤΗΜΑΤΩΝ",
        "ομάδα|ομάδες",
        "Python@pt|python@en|Python",
        "Principal component analysis (PCA)|principal components analysis|PCA",
        "SIG - Sistema de Informação Geográfica@pt|SIG@pt|Sistemas de informação geográfica@pt",
    ],
)
def test_spellings_of_one_keyword_are_one_subject_that_keeps_them_all(spellings):
    terms = [term(text) for text in spellings.split("|")]
    found = subjects_of(*terms)
    (subject,) = found.all
    assert {Text(t.label, t.lang) for t in terms} == {*subject.preferred, *subject.variants}
    assert len({text.lang for text in subject.preferred}) == len(subject.preferred)


@pytest.mark.parametrize(
    "keywords",
    [
        "C|C++|C#",
        "AIDS|aid",
        "aids|aid",
        "organ|organic",
        "type 1 diabetes|type 2 diabetes",
        ".NET|net",
        "Web 2.0|Web 20",
        "economics|economic|economy",
        "STEM|stems",
        "SARS|SAR",
        "plane|plan",
        "microalgae|macroalgae",
        "blood group O@pt|blood group@pt",
        "Gift@de|gift@en",
        "red@es|red@en",
        "año@es|ano@es",
        "país@pt|pais@pt",
        "Arbeit@de|Arbeiter@de",
        "νόμος|νομός",
        "πολιτική|πολιτικός",
        "δουλειά|δουλεία",
        "αγροτική παραγωγή|αγροτικός παραγωγός",
        "Mercury (Planet)|Mercury (Metal)|Mercury",
        "कला|कल",
    ],
)
def test_keywords_that_only_look_alike_stay_apart(keywords):
    assert len(subjects_of(*keywords.split("|")).all) == keywords.count("|") + 1


def test_an_untagged_twin_does_not_bridge_false_friends():
    found = subjects_of("Gift@de", "gift@en", "gift")
    assert found["gift"] is found["gift@en"] is not found["Gift@de"]


@pytest.mark.parametrize(
    ("right", "slip"),
    [
        ("Language", "Langauge"),
        ("Wissensmanagement@de", "Wissensmanagment@de"),
        ("kleptoparasitism", "kleptoparastism"),
    ],
)
def test_a_rare_misspelling_joins_a_frequent_term_and_never_names_it(right, slip):
    (subject,) = subjects_of(*[right] * 6, slip).all
    assert subject.label.value == term(right).label


@pytest.mark.parametrize(
    ("frequent", "rare"),
    [
        ("Bildungstheorie@de", "Bindungstheorie@de"),
        ("globalization", "glocalization"),
        ("nitrate reduction", "nitrite reduction"),
        ("alkanes", "alkenes"),
    ],
)
def test_a_rare_real_word_is_no_misspelling(frequent, rare):
    assert len(subjects_of(*[frequent] * 20, rare).all) == 2


def test_an_abbreviation_that_an_abstract_defines_joins_its_long_form():
    defining = record(abstract="We built a geographic information system (GIS) for the valley.")
    assert Subjects([defining]).all == []
    (subject,) = Subjects([defining, record("GIS"), record("Geographic Information Systems")]).all
    assert subject.label.value == "Geographic Information Systems"


def test_an_abbreviation_with_two_meanings_is_left_for_review():
    found = subjects_of("SEM", "structural equation modeling (SEM)", "scanning electron microscopy (SEM)")
    assert len(found.all) == 3
    assert {"SEM", "scanning electron microscopy (SEM)"} in found.doubts


def test_one_passing_definition_does_not_settle_a_much_used_abbreviation():
    records = [
        *[record("IMF")] * 5,
        record("initial mass function", abstract="The initial mass function (IMF) varies."),
    ]
    assert len(Subjects(records).all) == 2


@pytest.mark.parametrize(("usual", "stray"), [("en", "es"), ("es", "en"), ("en", "pt")])
def test_one_record_does_not_change_the_language_of_a_label(usual, stray):
    subjects = Subjects([*[record(f"trolling@{usual}")] * 5, record(f"trolling@{stray}")])
    assert subjects[f"trolling@{stray}"].label == Text("trolling", usual)


def test_a_code_or_uri_joins_labels_across_languages():
    uri = "http://id.loc.gov/authorities/subjects/sh85057258"
    greek, english = Term("Θερμοκήπια", "el", "LCSH", "sh85057258"), Term("Greenhouses", "en", uri=uri)
    (subject,) = subjects_of(greek, english, "greenhouse").all
    assert set(subject.preferred) == {Text("Θερμοκήπια", "el"), Text("Greenhouses", "en")}
    assert (subject.notations, subject.uris) == ((("LCSH", "sh85057258"),), (uri,))


def test_homonyms_of_one_scheme_stay_apart_and_claim_no_plain_keyword():
    found = subjects_of(Term("Bank", "de", "GND", "1"), Term("Bank", "de", "GND", "2"), "Bank@de")
    assert (len(found.all), len(found.doubts)) == (3, 2)


def test_headings_and_paths_give_broader_terms():
    optics = Term("Optics", path=("Science", "Physics"))
    found = subjects_of("Water--Pollution--Greece", optics, "physics", "Coração - hipertrofia@pt")
    assert found.path("Water--Pollution--Greece") == ["Water", "Water--Pollution", "Water--Pollution--Greece"]
    assert found.path(optics) == ["Science", "physics", "Optics"]
    assert found.path("Coração - hipertrofia@pt")[0] == "Coração"


def test_a_step_under_two_parents_is_two_subjects_and_none_is_its_own_parent():
    general = [Term("General", path=(field,)) for field in ("Law", "Physics")]
    found = subjects_of(*general, Term("Law", path=("Law",)))
    assert found[general[0]] is not found[general[1]]
    assert found.path(general[0]) == ["Law", "General"]


@pytest.mark.parametrize(
    ("given_class", "path"),
    [
        (Term("658.4", "", "DDC", "658.4"), "Technology > Management > DDC 658.4"),
        (Term("681.3", "", "UDC", "681.3"), "Applied sciences, medicine and technology > Finished goods > Computing"),
        (Term("530", "", "DDC", "530"), "Natural sciences and mathematics > Physics"),
        (Term("530: Physik", "", "DDC"), "Natural sciences and mathematics > Physics"),
        (Term("", "", "DDC", "004"), "Computing, information and general works > Computer science"),
        (Term("Θερμοκήπια", "el", "LCC", "SB415"), "Agriculture > Crops and horticulture > Θερμοκήπια"),
        (Term("", "", "UDC", "53"), "Mathematics and natural sciences > Physics"),
        (Term("", uri="https://purl.org/pe-repo/ocde/ford#5.06.00"), "Social sciences > Political science"),
        (Term("FISICA", "", "CNPq"), "Ciências Exatas e da Terra > Física"),
        (
            Term("EPIDEMIOLOGIA", "", "CNPq", path=("SAUDE COLETIVA",)),
            "Ciências da Saúde > Saúde Coletiva > EPIDEMIOLOGIA",
        ),
        (Term("Física Nuclear", "", "CNPq"), "Ciências Exatas e da Terra > Física > Física Nuclear"),
        (Term("jur 980", "", "shelf"), "Other classes (shelf) > shelf jur 980"),
        (Term("Marine farming", "", "GSRT"), "Marine farming"),
    ],
)
def test_a_class_nests_in_broad_fields_under_a_readable_label(given_class, path):
    assert " > ".join(Subjects([record(classes=(given_class,))]).path(given_class)) == path


def test_a_class_is_one_with_or_without_its_leading_levels_but_is_no_keyword():
    classes = (
        Term("ENGENHARIA ELETRICA", path=("CNPQ", "ENGENHARIAS")),
        Term("Engenharia Elétrica", "pt", "CNPq"),
        Term("", "", "CNPq", "3.04.00.00-7"),
    )
    found = Subjects([record("Engenharia Elétrica@pt", classes=classes)])
    assert found[classes[0]] is found[classes[1]] is found[classes[2]] is not found["Engenharia Elétrica@pt"]


def test_the_authority_joins_separates_names_and_nests():
    authority = [
        AuthorityEntry((Text("Greenhouses", "en"),), (Text("glasshouse", "en"),), "urn:x:1", (Text("Farming"),)),
        AuthorityEntry((Text("Farming"),), broader=(Text("Greenhouses", "en"),)),
        AuthorityEntry((Text("Communication"),)),
        AuthorityEntry((Text("Communications"),)),
    ]
    found = subjects_of("GLASSHOUSES", "greenhouse@en", "communication", "communications", authority=authority)
    subject = found["GLASSHOUSES"]
    assert subject is found["greenhouse@en"]
    assert (subject.label, subject.uris, len(subject.broader)) == (Text("Greenhouses", "en"), ("urn:x:1",), 1)
    assert sorted(s.label.value for s in found.all) == ["Communication", "Communications", "Farming", "Greenhouses"]


def test_an_authority_entry_takes_in_inflections_but_not_other_words():
    found = subjects_of("νόμοι", "νομός", authority=[AuthorityEntry((Text("Νόμος", "el"),))])
    assert (found["νόμοι"].label.value, found["νομός"].label.value) == ("Νόμος", "νομός")


def test_links_grow_linearly_in_a_crowded_block():
    matcher = SubjectMatcher()
    mentions = matcher.mentions(record(*(Term("General", path=(f"Field {n}",), scheme=f"s{n}") for n in range(600))))[1]
    assert len(resolve(matcher, mentions).links) < 20 * 600


_TEXTS = st.text("aesSάςη-:()?., 1é#", max_size=14)


@given(
    st.lists(
        st.builds(
            Term,
            _TEXTS.filter(str.strip),
            st.sampled_from(["", "en", "el", "pt", "zz"]),
            st.sampled_from(["", "DDC", "CNPq", "x"]),
            _TEXTS,
            path=st.lists(_TEXTS.filter(str.strip), max_size=2).map(tuple),
        ),
        max_size=5,
    )
)
def test_any_terms_keep_their_spelling_and_survive_storage(terms):
    found = Subjects([record(*terms)])
    for one in terms:
        assert Text(one.label, one.lang) in found[one].preferred + found[one].variants
    assert found.all == Subjects([record(*reversed(terms))]).all
    for mention in SubjectMatcher().mentions(record(*terms))[1]:
        assert msgspec.msgpack.decode(msgspec.msgpack.encode(mention), type=SubjectMention) == mention


def merged_pairs(shared, case, lang):
    with (shared / "truth" / case / "key.csv").open(encoding="utf-8") as file:
        truth = {row["item"]: row["answer"] for row in csv.DictReader(file)}
    found = Subjects([record(*(Term(item, lang) for item in truth))])
    groups = [[text.value for text in s.preferred + s.variants if text.value in truth] for s in found.all]
    assert sorted(item for items in groups for item in items) == sorted(truth)
    pairs = {(a, b): truth[a] == truth[b] for items in groups for a, b in combinations(items, 2)}
    return pairs, sum(n * (n - 1) // 2 for n in Counter(truth.values()).values())


def test_greek_nouns_are_grouped_as_their_lemmas(shared):
    pairs, wanted = merged_pairs(shared, "subjects-greek-nouns", "el")
    assert sum(pairs.values()) / len(pairs) > 0.95
    assert sum(pairs.values()) / wanted > 0.95


@pytest.mark.slow
def test_ecology_keywords_are_grouped_as_the_key_has_them_where_it_looked(shared):
    pairs, wanted = merged_pairs(shared, "subjects-ecology", "en")
    assert sum(pairs.values()) / wanted > 0.8
    # The key joins few spellings that are short or more than one letter apart, not even "fly" and "flies".
    covered = [right for (a, b), right in pairs.items() if min(len(a), len(b)) > 5 and Levenshtein.distance(a, b) == 1]
    assert sum(covered) / len(covered) > 0.95


@pytest.mark.parametrize(
    ("keywords", "count"),
    [
        ("दिन दान दीन", 3), ("ปา ป่า ป้า", 3), ("バス パス ハス", 3), ("бой бои", 2), ("lúa lụa", 2), ("cam cám", 2),
        ("ban@vi bàn@vi bán@vi Bán@vi", 3), ("giáo_dục giao_duc Giáo_Dục", 1), ("hoà_bình hòa_bình", 1),
        ("chá cha", 1), ("educação Educacao", 1),
    ],
)  # fmt: skip
def test_marks_that_are_letters_make_other_subjects(keywords, count):
    assert len(Subjects([record(word.replace("_", " ")) for word in keywords.split()]).all) == count
