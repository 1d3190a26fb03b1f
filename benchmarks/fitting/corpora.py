"""The real corpora as documents, with their cataloguers' keywords and classes. Slow steps are cached in a folder."""

import csv
import tarfile
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec
import numpy as np

from graphstore import Catalog
from graphstore.meaning import arrays, model_files
from graphstore.meaning.corpus import Array
from graphstore.meaning.documents import Document
from graphstore.meaning.encoder import open_encoder
from graphstore.meaning.space import Model
from graphstore.pipeline.placing import Documents
from graphstore.settings import Settings
from graphstore.snapshot.snapshot import Snapshot
from ontology.text import key

CORPORA = {
    "fsu": "fsu-etd/mods",
    "tib": "tib-theses.tar.gz",
    "uminho": "json/uminho.json",
    "pucp": "spreadsheets/pucp.csv",
    "bdtd": "spreadsheets/bdtd.csv",
    "uff": "json/uff.json",
}
_TIB_STEP = 3  # every third of its 13,206 theses is enough


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def mixed(shared: Path, cache: Path) -> Snapshot:
    """One catalogue in English, Spanish and Portuguese, with its keywords."""
    catalog = Catalog(cache / "mixed.catalogue", settings={"meaning": True, "sparql_columns": False})
    if not (catalog.directory / "CURRENT").exists():
        catalog.ingest(*(shared / "corpora" / folder for folder in ("fsu-etd/mods", "json", "spreadsheets")))
    return catalog.snapshot()


def documents(shared: Path, cache: Path, name: str) -> list[Document]:
    """Without the works of the answer key `meaning-tib`, so that its scores are those of unseen works."""
    if not (path := cache / f"{name}.documents").exists():
        with TemporaryDirectory() as scratch:
            source = shared / "corpora" / CORPORA[name]
            if name == "tib":
                with tarfile.open(source) as archive:
                    archive.extractall(source := Path(scratch, name), archive.getmembers()[::_TIB_STEP], filter="data")
            catalog = Catalog(Path(scratch, "data"), settings={"meaning": False, "sparql_columns": False})
            catalog.ingest(source)
            works = Documents(catalog.snapshot().path)
            found = works.get(works.ids())
        scored = {key(row["dc.title"]) for row in rows(shared / "truth/meaning-tib/records.csv")}
        unscored = [one for one in found if one.titles and key(one.titles[0].value) not in scored]
        path.write_bytes(msgspec.msgpack.encode(unscored))
    return msgspec.msgpack.decode(path.read_bytes(), type=list[Document])


def cached_model(cache: Path, name: str) -> Model:
    folder = model_files.ensure(Settings().meaning_model, print)
    encoder, path = open_encoder(folder), cache / f"{name}.{folder.name}"
    known = dict(zip(*arrays.load(path, tuple[list[str], np.ndarray]), strict=True)) if path.exists() else {}

    def embed(texts: Sequence[str]) -> Array:
        if new := sorted(set(texts) - known.keys()):
            known.update(zip(new, encoder.embed(new), strict=True))
            arrays.save(path, (list(known), np.array(list(known.values()))))
        return np.array([known[text] for text in texts], np.float16).reshape(-1, encoder.width)

    return Model(encoder, embed)
