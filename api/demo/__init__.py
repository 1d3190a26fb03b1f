"""The bundled sample. Every record in it is constructed: the works, people and institutions are invented."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from graphstore.catalog import Catalog
from graphstore.meaning.vocabulary_files import pack_thesaurus
from graphstore.operations.ingest import readings
from graphstore.operations.naming import checked_base
from graphstore.operations.staging import Staging
from graphstore.storage.transaction import storage_errors
from graphstore.workers import Pool
from mappings.model.received import Reading, SetName
from mappings.profiles.profile import builtin
from ontology.errors import InputError, TesseraError

_HERE = Path(__file__).parent
_SOURCES = {
    "Ιδαίο Πολυτεχνείο": ("tcdmeta.xml", "healmeta.xml"),
    "Πανεπιστήμιο Θερμαϊκού": ("psepheda.csv",),
    "Planalto Azul": ("mtd2-br.xml", "tede2.csv"),
    "Alto Tormes": ("gredos.xml",),
    "Arenal": ("tesis.csv",),
    "Northmere": ("mods.xml", "marc.xml", "books.xml", "etdms.xml", "dc.xml", "dspace.csv"),
}
# A record of these profiles need not use a field that would give the profile away.
_PROFILES = {"tcdmeta.xml": "tcdmeta", "psepheda.csv": "psepheda", "gredos.xml": "gredos"}
_SETS: list[tuple[str, Reading]] = [
    ("Ιδαίο Πολυτεχνείο", SetName("theses", "Εργασίες")),
    ("Ιδαίο Πολυτεχνείο", SetName("theses:agriculture", "Γεωπονία")),
    ("Ιδαίο Πολυτεχνείο", SetName("theses:engineering", "Μηχανική")),
    ("Northmere", SetName("masters", "Master's theses")),
    ("Northmere", SetName("articles", "Articles")),
]


def load_sample(catalog: Catalog, base: str) -> None:
    """Fill a catalogue with the sample and its authority files, in one write."""
    with Staging() as staging, catalog.writing(create=True) as build:
        staging.read(_SETS, Pool())
        for source, names in _SOURCES.items():
            for name in names:
                profile = builtin(_PROFILES[name]) if name in _PROFILES else None
                staging.read(
                    readings(_HERE / "records" / name, source, profile, catalog.settings, catalog.progress), Pool()
                )
        staging.store(build.ledger)
        for path in (_HERE / "authorities").iterdir():
            data = pack_thesaurus(path.name, path.read_bytes())[0] if path.stem == "headings" else path.read_bytes()
            build.ledger.put_file(path.stem, path.name, data)
        build.ledger.set_fact("base", checked_base(base))
        build.ledger.set_fact("name", "Tessera demo (constructed records)")
        build.run()


def make_demo(directory: Path, base: str, progress: Callable[[str], None]) -> Catalog:
    """The sample as a catalogue, with meaning on if the model can be had."""
    progress("Loading the sample, whose records are all constructed")
    catalog = Catalog(directory, progress=progress)
    try:
        if "TESSERA_MEANING" not in os.environ:
            catalog.set_meaning(True)
    except TesseraError as error:
        progress(f"warning: the demo goes on without the language model: {error}")
    load_sample(catalog, base)
    return catalog


def keep_demo(directory: Path, base: str, progress: Callable[[str], None]) -> None:
    """Only in a new or empty folder, so that invented records never join real ones. A failure leaves it empty."""
    with storage_errors(directory):
        if directory.exists() and (not directory.is_dir() or any(directory.iterdir())):
            raise InputError(f"{directory} is not an empty folder; give --keep a new one")
        directory.mkdir(parents=True, exist_ok=True)
    try:
        make_demo(directory, base, progress)
    except BaseException:
        for path in directory.iterdir():
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink()
        raise
