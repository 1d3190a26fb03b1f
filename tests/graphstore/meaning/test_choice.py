"""Which themes a catalogue gets, and what they are called. The texts are constructed."""

import numpy as np
import pytest

from graphstore.meaning.corpus import Corpus, tally_pairs
from graphstore.meaning.documents import Document, Keyword
from graphstore.meaning.encoder import unit
from graphstore.meaning.learning import Vocabularies, train
from graphstore.meaning.phrases import candidates
from graphstore.meaning.senses import other_senses
from graphstore.settings import Settings
from mappings.model.record import Text
from ontology.vocabularies import vocabularies


def documents(language, *texts):
    """Each text is a title, and after a bar its abstract."""
    parts = (text.partition("|")[::2] for text in texts)
    return [Document(str(n), (Text(a),), (Text(b),) * bool(b), language) for n, (a, b) in enumerate(parts)]


def labels(language, *texts):
    return {label.value for label in candidates(Corpus(documents(language, *texts))).labels}


def themes(*texts):
    """By all the names of each, its works."""
    trained, indexed = train(documents("en", *texts), None, Vocabularies(vocabularies(), {}), Settings(), ())
    return {
        tuple(name.value for name in theme.labels + theme.variants): {
            work for work, given in enumerate(indexed.assignments) if at in [one.concept for one in given.themes]
        }
        for at, theme in enumerate(trained.themes)
    }


@pytest.mark.parametrize(
    ("texts", "label"),
    [
        (["Zur Kritik der politischen Ökonomie"], "Politische Ökonomie"),
        (["Folgen des demografischen Wandels|Wir beschreiben den Wandel."], "Demografischer Wandel"),
        (["Verträge im internationalen Privatrecht|Es gilt das Recht."], "Internationales Privatrecht"),
        (["Katalyse in ionischen Flüssigkeiten|Die Flüssigkeit ist zäh."], "Ionische Flüssigkeiten"),
        (["Spielen mit Hunden|Der Hund spielt, und die Hunde bellen."], "Hunde"),
    ],
)
def test_a_german_phrase_is_labelled_in_the_nominative(texts, label):
    assert label in labels("de", *texts)


@pytest.mark.parametrize(
    ("language", "titles", "label"),
    [
        (
            "fi",
            ["Leikki varhaiskasvatuksessa", "Musiikki varhaiskasvatuksessa", "Taide varhaiskasvatuksessa"],
            "Varhaiskasvatus",
        ),
        (
            "pl",
            ["Ryzyko w przedsiębiorstwach", "Kadry w przedsiębiorstwach", "Kredyt dla przedsiębiorstwa"],
            "Przedsiębiorstwo",
        ),
    ],
)
def test_a_word_of_a_language_with_many_cases_is_labelled_as_the_dictionary_has_it(language, titles, label):
    assert label in labels(language, *titles)


@pytest.mark.parametrize(("language", "word"), [("he", "מִקְרָא"), ("ar", "التَّعَلُّم"), ("yo", "Ẹ̀kọ́")])
def test_a_word_with_points_is_one_word(language, word):
    assert labels(language, word, word) == {word}


def test_an_english_title_under_another_tag_is_read_as_english():
    assert labels("tr", "Libraries in prisons") == {"Libraries", "Prisons"}


@pytest.mark.parametrize(("keyword", "language"), [("Stadtplanung", "de"), ("Museum", "en"), ("Zoning", "en")])
def test_a_keyword_is_in_the_language_whose_texts_have_its_words(keyword, language):
    german = documents("de", "Stadtplanung im Museum|Die Stadtplanung hilft dem Museum.")
    stated = (Keyword("k", Text(keyword, "en")),)
    english = [Document(id, (Text("Housing for the poor"),), (), "en", keywords=stated) for id in "abc"]
    found = candidates(Corpus(german + english))
    assert [label.lang for label, own in zip(found.labels, found.subjects, strict=True) if own] == [language]


def test_a_possessive_stays_in_its_phrase():
    found = labels("en", "Sleep in Alzheimer's disease", "Nurses' burnout at night")
    assert {"Alzheimer's disease", "Nurses' burnout"} <= found
    assert "Nurses burnout" not in found


def test_a_verb_a_unit_and_a_place_with_its_year_are_no_phrases():
    said = "Pupils learn to swim. They swim, at 13 GeV. Exposure to lead, and traces of lead."
    found = labels("en", *[f"Learning to swim at 7 GeV: Chimbote-2020|{said}"] * 5)
    assert "Lead" in found
    assert found.isdisjoint({"Swim", "GeV", "Chimbote-2020"})


def test_an_abbreviation_joins_what_it_spells_out():
    said = "We follow tropical cyclones (TCs). The TCs grow, and the TCs weaken; tropical cyclones move."
    found = themes(*(f"{word} of tropical cyclones|{said}" for word in ("Tracks", "Winds", "Eyes", "Rains")))
    assert found["Tropical cyclones", "TCs"] == {0, 1, 2, 3}


def test_a_rare_word_does_not_take_the_works_of_a_common_one_with_its_root():
    own = [
        f"{word} of socialization|We watch socialization. Socialization lasts." for word in ("Agents", "Rites", "Ages")
    ]
    other = [f"Social {word}{n}|Social life is social, and socialization is not." for word in "abcd" for n in "x"]
    other += [f"Social item{n}|Social life is social." for n in range(200)]
    assert themes(*own, *other)["Socialization",] == {0, 1, 2}


def test_of_two_themes_with_the_same_works_one_is_enough():
    said = "Myosin filaments bind actin. We image myosin filaments, and actin."
    found = themes(*(f"{word} of myosin filaments and of actin|{said}" for word in ("Form", "Growth", "Decay")))
    assert [works for works in found.values() if works] == [{0, 1, 2}]


@pytest.mark.parametrize(("shared", "others"), [(0.0, [4, 5, 6]), (1.5, [])])
def test_works_that_have_only_a_word_in_common_with_the_others_use_it_in_another_sense(shared, others):
    noise = np.random.default_rng(0).normal(0, 0.1, (7, 50))
    senses = np.eye(50)
    works = unit(senses[[0, 0, 0, 0, 1, 1, 1]] + shared * senses[2] + noise)
    members = tally_pairs([(work, 0) for work in range(7)], (7, 1))
    assert other_senses(members, np.array([True]), works, senses[:1]).nonzero()[0].tolist() == others
