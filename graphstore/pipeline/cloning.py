"""Starting a draft from the last snapshot, at the cost of what is small and none of what is large."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pyoxigraph import Store

from graphstore.search import storage
from graphstore.sparql.columns import files
from graphstore.storage import folders
from graphstore.storage.folders import Manifest
from graphstore.storage.tables import IN_SQL, carry_over, link


def clone(previous: Path, last: Manifest, draft: Path) -> None:
    Store.read_only(str(previous / "store")).backup(draft / "store")
    for index in ("index", "names"):
        storage.clone(previous / index, draft / index)
    if (previous / files.FOLDER).exists():
        (draft / files.FOLDER).mkdir()

    def carry(source: Path) -> None:
        target, used = draft / source.relative_to(previous), [source]
        if source.name in files.DELTA or (source.suffix == ".sqlite" and source.stem in IN_SQL):
            shutil.copyfile(source, target)
        elif source.suffix == ".sqlite":
            used = carry_over(source, target)
        else:
            link(source, target)
        # Damage that a write builds on would be sealed as sound, and be passed on from write to write.
        for path in used if source.name != "vectors.npy" else ():  # which is large, and which no write reads
            if folders.seal(path) != last.files[path.relative_to(previous).as_posix()]:
                raise OSError(f"{path.name} is corrupt")

    patterns = ("tables/*.sqlite", "meaning/*", f"{files.FOLDER}/*")
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(carry, [previous / name for name in last.files if any(map(Path(name).match, patterns))]))
