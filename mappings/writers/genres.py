"""What each citation format calls a kind of work."""

from typing import NamedTuple

from mappings.model.record import Record
from ontology.codes import DEGREE_OF_THESIS, THESIS_TYPES, heal_type, type_label


class Genre(NamedTuple):
    bibtex: str
    ris: str
    csl: str
    words: str = ""  # APA's description in square brackets


_THESES = {
    "doctor": Genre("phdthesis", "THES", "thesis", "Doctoral dissertation"),
    "master": Genre("mastersthesis", "THES", "thesis", "Master's thesis"),
    "bachelor": Genre("mastersthesis", "THES", "thesis", "Bachelor's thesis"),
    "": Genre("mastersthesis", "THES", "thesis", "Thesis"),
}
#: By COAR code, else by the coarser heal:type. Zotero takes UNPB and GEN for journal articles.
_OTHERS = {
    "c_998f": Genre("article", "NEWS", "article-newspaper"),
    "c_816b": Genre("misc", "MANSCPT", "article", "Preprint"),
    "c_f744": Genre("proceedings", "CONF", "book"),
    "c_6670": Genre("misc", "CPAPER", "speech", "Poster presentation"),
    "R60J-J5BD": Genre("misc", "SLIDE", "speech", "Conference presentation"),
    "c_8544": Genre("misc", "SLIDE", "speech", "Lecture"),
    "c_5ce6": Genre("misc", "COMP", "software", "Computer software"),
    "c_15cd": Genre("misc", "PAT", "patent"),
    "c_0857": Genre("misc", "PCOMM", "personal_communication", "Letter"),
    "c_0040": Genre("misc", "MANSCPT", "manuscript", "Manuscript"),
    "c_26e4": Genre("misc", "PCOMM", "interview", "Interview"),
    "c_18cw": Genre("misc", "MUSIC", "musical_score", "Musical score"),
    "c_12cd": Genre("misc", "MAP", "map", "Map"),
    "c_7ad9": Genre("misc", "ELEC", "webpage"),
    "journalArticle": Genre("article", "JOUR", "article-journal"),
    "conferenceItem": Genre("inproceedings", "CPAPER", "paper-conference"),
    "book": Genre("book", "BOOK", "book"),
    "bookChapter": Genre("incollection", "CHAP", "chapter"),
    "report": Genre("techreport", "RPRT", "report"),
    "dataset": Genre("misc", "DATA", "dataset", "Data set"),
    "image": Genre("misc", "ART", "graphic", "Image"),
    "video": Genre("misc", "VIDEO", "motion_picture", "Video"),
    "audio": Genre("misc", "SOUND", "song", "Audio recording"),
}
_ANY = Genre("misc", "GEN", "document")


def genre(record: Record) -> Genre:
    if record.type in THESIS_TYPES:
        return _THESES[DEGREE_OF_THESIS.get(record.type) or record.degree.removeprefix("professional-")]
    return _OTHERS.get(record.type) or _OTHERS.get(heal_type(record.type), _ANY)


def exact_type(record: Record) -> str:
    """The name of a work's type, which the formats' own kinds are often too broad to keep. A thesis has its `words`."""
    if not record.type or record.type in THESIS_TYPES:
        return ""
    label = type_label(record.type)
    return label if label != record.type else "http://purl.org/coar/resource_type/" + record.type
