"""Ids, decisions and record keys outlive a change of folding, and the parting of units by their source.

The ledger is what the last release stored of the two constructed files below, with three `same` decisions, and the
list is what it then served. It dropped all marks, and joined the departments of the two sources.
"""

import gzip
import json
from pathlib import Path

STORED = Path(__file__).parents[2] / "fixtures/ledgers"
FILES = {
    "a": """Title,Author,Advisor,Year,Type,Department,Keywords,Language
भारतीय कला का इतिहास,"वर्मा, विमल","जोशी, कमल",2015,Doctoral thesis,Department of Hindi,दिन,hi
Новый район города,"Зайцев, Андрей","जोशी, कमला",2016,Doctoral thesis,Department of Hindi,दान;Новый год,ru
ガラスの研究,"ヤマザキ, ユキ","Зайцев, А. Й.",平成29年,Doctoral thesis,Department of Physics,バス,ja
한국 교육의 역사,박민수,"Thornby, Ada",2560,Doctoral thesis,Department of Optics,교육,th
""",
    "b": """id,Title,Author,Author_Eng,Year,Type,Department
1,Новый край,許志明,"HSU, CHIH-MING",2019,Doctoral thesis,Department of Physics
1,Старый край,黃雅文,"HUANG, YA-WEN",2019,Doctoral thesis,Department of Hindi
""",
}


def test_what_was_stored_before_marks_were_kept_still_holds(catalog, tmp_path):
    catalog.directory.mkdir()
    ledger = gzip.decompress((STORED / "format-2-marks.sqlite.gz").read_bytes())
    (catalog.directory / "ledger.sqlite").write_bytes(ledger)
    served = json.loads((STORED / "format-2-marks.json").read_text(encoding="utf-8"))
    catalog.rebuild()
    for source, text in FILES.items():
        (path := tmp_path / f"{source}.csv").write_text(text, encoding="utf-8")
        report = catalog.ingest(path, source=source)
        assert (report.added, report.deleted) == (0, 0)
    snapshot = catalog.snapshot()
    assert len(snapshot.state("works").groups.all_keys()) == 6

    now = {path: snapshot.locate(path) for path in served}
    # Only a year of the department that was two has no work left.
    [lost] = [path for path, found in now.items() if found.status in ("missing", "gone")]
    assert lost.startswith("collections/organisation/") and lost.endswith("/2019")
    leads_to = {served[path]: found.path for path, found in now.items() if path.startswith("persons")}
    assert leads_to["HSU, CHIH-MING"] == leads_to["許志明"]

    def named(kind, *names):
        return {path for name in names for path in snapshot.names.suggest(kind, name)}

    assert len(named("persons", "Зайцев Андрей", "박민수")) == len(named("subjects", "バス", "교육")) == 1
    assert len(named("bodies", "Physics", "Optics")) == 1
    assert len(named("bodies", "Hindi")) == len(named("subjects", "दिन", "दान")) == len(named("persons", "जोशी")) == 2
