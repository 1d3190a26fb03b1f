"""A seeded, constructed corpus with the skew, duplicates and languages of a national thesis collection."""

import csv
import random
import unicodedata
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, islice
from pathlib import Path
from typing import Generic, TypeVar
from xml.sax.saxutils import escape, quoteattr

from wordfreq import top_n_list

T = TypeVar("T")

LANGUAGES = {"es": 35, "en": 30, "pt": 25, "el": 10}
_TYPES = ("masterThesis", "masterThesis", "masterThesis", "bachelorThesis", "bachelorThesis", "doctoralThesis")
_UNITS = {
    "en": ("University of", "Department of", "in"),
    "es": ("Universidad de", "Departamento de", "en"),
    "pt": ("Universidade de", "Departamento de", "em"),
    "el": ("Πανεπιστήμιο", "Τμήμα", "στην"),
}
_SURNAMES = {
    "en": "Smith Johnson Brown Lee Wang Miller Davis Wilson Taylor Clark",
    "es": "García Rodríguez González Fernández López Martínez Sánchez Pérez Gómez Díaz",
    "pt": "Silva Santos Oliveira Souza Pereira Costa Rodrigues Almeida Nascimento Araújo",
    "el": "Παπαδόπουλος Παπαδάκης Γεωργίου Νικολάου Οικονόμου Δημητρίου Ιωάννου Βλάχος",
}
_GIVEN = {
    "en": "James Mary John Sarah Robert Emily David Laura Michael Anna Thomas Karen Peter Nina",
    "es": "María José Carmen Antonio Ana Manuel Laura Francisco Isabel David Lucía Javier Pilar Raúl",
    "pt": "Maria João Ana José Francisca Carlos Juliana Paulo Márcia Lucas Fernanda Rafael Beatriz Tiago",
    "el": "Γεώργιος Μαρία Ιωάννης Ελένη Δημήτριος Αικατερίνη Νικόλαος Σοφία Βασίλειος Άννα",
}
_TOWNS = {
    "en": "Chicago Manchester Toronto Sydney California Texas Scotland Nigeria India Kenya Boston Dublin",
    "es": "Salamanca Madrid Sevilla Andalucía Cantabria Perú Bogotá Arequipa México Chile Zaragoza Bilbao",
    "pt": "Brasil Manaus Recife Curitiba Pernambuco Bahia Lisboa Goiás Fortaleza Portugal Coimbra Angola",
    "el": "Κρήτη Ελλάδα Θεσσαλονίκη Αθήνα Πάτρα Ιεράπετρα Λάρισα Κύπρο Καλαμάτα Κέρκυρα",
}
_FIELDS = ("004", "150", "300", "330", "340", "370", "510", "530", "540", "570", "610", "620", "630", "800", "900")


class Zipf(Generic[T]):
    """Draws the n-th value with a weight of 1 / (n + offset)."""

    def __init__(self, values: Sequence[T], offset: int = 1) -> None:
        self.values = values
        self._sums = list(accumulate(1 / (n + offset) for n in range(len(values))))

    def draw(self, rng: random.Random) -> T:
        return self.values[bisect(self._sums, rng.random() * self._sums[-1])]


@dataclass(frozen=True)
class Thesis:
    number: int
    language: str
    title: str
    author: str
    advisor: str
    committee: tuple[str, ...]
    department: str
    year: int
    type: str
    keywords: tuple[str, ...]
    field: str
    abstract: str
    pages: int

    def fields(self) -> list[tuple[str, str, Sequence[str]]]:
        """(DSpace field, language, values)."""
        return [
            ("dc.title", self.language, [self.title]),
            ("dc.contributor.author", "", [self.author]),
            ("dc.contributor.advisor", "", [self.advisor]),
            ("dc.contributor.committeemember", "", self.committee),
            ("dc.contributor.department", "", [self.department]),
            ("dc.date.issued", "", [str(self.year)]),
            ("dc.type", "", [self.type]),
            ("dc.subject", self.language, self.keywords),
            ("dc.subject.ddc", "", [self.field] if self.field else []),
            ("dc.description.abstract", self.language, [self.abstract]),
            ("dc.language.iso", "", [self.language]),
            ("dc.format.extent", "", [f"{self.pages} p."]),
            ("dc.format.mimetype", "", ["application/pdf"]),
            ("dc.rights", "", ["info:eu-repo/semantics/openAccess"]),
            ("dc.identifier.uri", "", [f"https://repository.example.org/handle/20.500.1/{self.number}"]),
        ]


class _World:
    """The words, people and departments of one language. They grow with the corpus, as real ones do."""

    def __init__(self, language: str, records: int, rng: random.Random) -> None:
        self.language, self.rng = language, rng
        greek = language == "el"
        words = [w for w in top_n_list(language, 40_000) if w.isalpha() and ("ά" <= w[0] <= "ώ") == greek]
        self.terms = Zipf([word for word in words[400:] if len(word) > 4], 30)
        self.joints = Zipf(words[:12])
        running = Zipf(words, 2)
        self.sentences = [
            " ".join(running.draw(rng) for _ in range(rng.randint(12, 28))).capitalize() + "."
            for _ in range(min(max(records, 200), 30_000))
        ]
        rare = [word.capitalize() for word in words[8000:] if len(word) > 5]
        coined = [rng.choice(rare)[:4] + rng.choice(rare)[3:] for _ in range(records // 2 + 50)]
        self.surnames = Zipf(_SURNAMES[language].split() + coined, 3)
        self.given = Zipf(_GIVEN[language].split() + [name[:6] for name in coined[:2000]], 5)
        self.towns = Zipf(_TOWNS[language].split())
        self.keywords = Zipf(list(dict.fromkeys(self.phrase() for _ in range(2 * records))), 10)
        university, department, _ = _UNITS[language]
        names = [f"{department} {rng.choice(rare)}" for _ in range(25)]
        units = [f"{university} {place}, {name}" for place in coined[: records // 4000 + 1] for name in names]
        staff = max(records // 12 // len(units), 4)
        self.departments = Zipf([(unit, Zipf([self.person() for _ in range(staff)], 5)) for unit in units], 15)

    def person(self) -> str:
        rng, iberian = self.rng, self.language in ("es", "pt")
        family = " ".join(self.surnames.draw(rng) for _ in range(1 + (iberian and rng.random() < 0.8)))
        return f"{family}, {' '.join(self.given.draw(rng) for _ in range(1 + (rng.random() < 0.4)))}"

    def respell(self, text: str, chance: float) -> str:
        roll = self.rng.random() / chance
        if roll < 0.4:
            return text.upper() if "," in text else text.title()
        if roll < 0.7:
            return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
        if roll < 1:
            return f"{text[: text.index(',') + 3]}." if "," in text else f"{text}s"
        return text

    def phrase(self) -> str:
        return " ".join(self.terms.draw(self.rng) for _ in range(self.rng.choice((1, 2, 2, 3))))

    def title(self) -> str:
        rng = self.rng
        words = [self.joints.draw(rng) if n % 3 == 1 else self.terms.draw(rng) for n in range(3 * rng.randint(2, 5))]
        return " ".join(words).capitalize()

    def located(self, title: str) -> str:
        return f"{title} {_UNITS[self.language][2]} {self.towns.draw(self.rng)}"

    def thesis(self, number: int, title: str) -> Thesis:
        rng = self.rng
        department, staff = self.departments.draw(rng)
        advisor = staff.draw(rng)
        committee = dict.fromkeys(staff.draw(rng) for _ in range(rng.choice((0, 0, 2, 3))))
        year = 2025 - min(int(rng.expovariate(1 / 7)), 40)
        # As in real repositories, most distinct keywords are used only once.
        keywords = [self.keywords.draw(rng) if rng.random() < 0.6 else self.phrase() for _ in range(rng.randint(2, 6))]
        if year > 2021 and rng.random() < 0.1:
            keywords.append(self.keywords.values[rng.randrange(40, 60) % len(self.keywords.values)])  # a fashion
        return Thesis(
            number,
            self.language,
            title,
            self.person(),
            self.respell(advisor, 0.1),
            tuple(self.respell(name, 0.1) for name in committee if name != advisor),
            department,
            year,
            rng.choice(_TYPES),
            tuple(self.respell(keyword, 0.15) for keyword in dict.fromkeys(keywords)),
            rng.choice(_FIELDS) if rng.random() < 0.4 else "",
            " ".join(rng.choices(self.sentences, k=rng.randint(5, 12))),
            rng.randint(40, 400),
        )


def theses(count: int, seed: int = 1) -> Iterator[Thesis]:
    """Of every hundred, 4 duplicate an earlier record, 6 take up an earlier title, and 25 name a place."""
    rng = random.Random(seed)
    worlds = [_World(language, count * share // 100 + 1, rng) for language, share in LANGUAGES.items()]
    earlier: list[tuple[_World, str, Thesis]] = []
    for number in range(count):
        roll = rng.random() if earlier else 1
        if roll < 0.04:
            world, _, original = rng.choice(earlier)
            yield replace(original, number=number, author=world.respell(original.author, 0.5), committee=())
            continue
        if roll < 0.10:
            world, stem, _ = rng.choice(earlier)
        else:
            (world,) = rng.choices(worlds, list(LANGUAGES.values()))
            stem = world.title()
        thesis = world.thesis(number, world.located(stem) if rng.random() < 0.25 else stem)
        if len(earlier) < 20_000:
            earlier.append((world, stem, thesis))
        else:
            earlier[rng.randrange(len(earlier))] = (world, stem, thesis)
        yield thesis


def write_csv(path: Path, records: Sequence[Thesis]) -> None:
    rows = [
        {"id": str(thesis.number)}
        | {f"{name}[{lang}]" if lang else name: "||".join(values) for name, lang, values in thesis.fields()}
        for thesis in records
    ]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)


def _write_oai(path: Path, records: Sequence[Thesis]) -> None:
    lines = ['<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>2026-01-01T00:00:00Z</responseDate>']
    lines.append('<request verb="ListRecords">https://repository.example.org/oai</request><ListRecords>')
    for thesis in records:
        lines.append(f"<record><header><identifier>{thesis.number}</identifier><datestamp>2026-01-01</datestamp>")
        lines.append(f"<setSpec>{thesis.language}:{thesis.type}</setSpec></header><metadata>")
        lines.append('<dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim">')
        for name, lang, values in thesis.fields():
            pairs = [*zip(("mdschema", "element", "qualifier"), name.split("."), strict=False), ("lang", lang)]
            attributes = " ".join(f"{key}={quoteattr(value)}" for key, value in pairs if value)
            lines += [f"<dim:field {attributes}>{escape(value)}</dim:field>" for value in values]
        lines.append("</dim:dim></metadata></record>")
    path.write_text("\n".join([*lines, "</ListRecords></OAI-PMH>"]), encoding="utf-8")


def write_corpus(folder: Path, count: int, seed: int = 1) -> list[Thesis]:
    """Files of 1,000 records, DSpace CSV and OAI-PMH by turns. Gives a sample of 1,000 of the records."""
    folder.mkdir(parents=True)
    records, sample = theses(count, seed), []
    for number in range(0, count, 1000):
        batch = list(islice(records, 1000))
        if number % 2000:
            _write_oai(folder / f"{number:07}.xml", batch)
        else:
            write_csv(folder / f"{number:07}.csv", batch)
        sample += [thesis for thesis in batch if thesis.number % max(count // 1000, 1) == 0]
    return sample[:1000]
