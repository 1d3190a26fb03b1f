"""theses.fr, France's national catalogue of theses: its open data, and the answers of its API."""

from collections.abc import Iterator
from typing import Any

from mappings.input.format import JsonFormat
from mappings.input.members import is_language_tag, members
from mappings.input.nodes import Node, parts
from mappings.model.fields import Field

#: Each field of the profile, with its keys in the open data and in the API.
_AGENTS = {
    "auteurs": "auteurs",
    "directeurs": "directeurs_these|directeurs",
    "jury": "president_jury|presidentJury|president|rapporteurs|membres_jury|membresJury|examinateurs",
    "etablissements": "etablissements_soutenance|etabSoutenance|etabCotutelle",
    "ecoles": "ecoles_doctorales|ecolesDoctorales|ecolesDoctorale",
    "partenaires": "partenaires_recherche|partenairesRecherche|partenairesDeRecherche",
}
_TEXTS = ("titres", "resumes", "discipline", "sujets", "langue", "langues")
_UNUSED = r"@|cas$|iddoc|code_?[eE]tab|source|status|accessible|these_sur|.*type(?:_vedette)?$|date|is[A-Z]"


def _idref(node: Node) -> str:
    return (number := node.get("idref", "ppn")) and "https://www.idref.fr/" + number


def _agents(thesis: Node) -> Iterator[Field]:
    for name, keys in _AGENTS.items():
        for node in thesis.all(keys):
            if given := node.get("prenom"):
                yield Field(name, f"{node.get('nom')}, {given}", uri=_idref(node), kind="person")
            elif node.get("nom"):
                is_person = name in ("auteurs", "directeurs", "jury")
                yield Field(name, node.get("nom"), uri=_idref(node), kind="person" if is_person else "body")


def _subjects(thesis: Node) -> Iterator[Field]:
    for heading in thesis.all("sujets_rameau"):
        steps = heading.all("element_entree|subdivisions")
        if label := "--".join(filter(None, (step.get("contenu") for step in steps))):
            yield Field("rameau", label, "fr", uri=_idref(steps[0]) * (len(steps) == 1))
    yield from (Field("rameau", node.get("libelle"), "fr", uri=_idref(node)) for node in thesis.all("sujetsRameau"))
    yield from (Field("sujets", node.get("libelle"), node.get("langue")) for node in thesis.all("sujets"))
    yield from thesis.fields("dewey", "oai_set_specs")


def _by_language(field: Field) -> list[Field]:
    """A text, or those among its parts that a language names."""
    tagged = [Field(field.name, part.value, part.name) for part in field.parts if is_language_tag(part.name)]
    return tagged if field.parts else [field]


def _fields(item: dict[str, Any]) -> list[Field]:
    thesis = Node(item)
    number, defended = thesis.get("nnt"), thesis.get("date_soutenance", "dateSoutenance")
    texts = [text for field in members({key: item.get(key) for key in _TEXTS}) for text in _by_language(field)]
    if "titres" not in item:
        texts += [Field("titres", thesis.get("titrePrincipal")), Field("titres", thesis.get("titreEN"), "en")]
    return [
        *parts(
            id=number or thesis.get("id", "numSujet"),
            url=number and "https://theses.fr/" + number,
            type="doctoral thesis",
            # Where only the year is known, the catalogue gives its first day.
            soutenance=defended.removesuffix("-01-01").removeprefix("01/01/"),
            embargo=thesis.get("embargo"),
            access={"oui": "open", "non": "metadata only"}.get(thesis.get("accessible"), ""),
            withheld="not a work" * (thesis.get("status") == "enCours"),
            etablissements=thesis.get("etabSoutenanceN"),
        ),
        *texts,
        *_agents(thesis),
        *_subjects(thesis),
    ]


FORMATS = (JsonFormat("theses-fr", _fields, lambda item: "nnt" in item and "auteurs" in item, _UNUSED, key="nnt"),)
