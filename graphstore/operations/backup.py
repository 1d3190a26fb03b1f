"""A backup is a copy of the ledger, with the settings, the logo and the desk's files inside it."""

from contextlib import suppress
from pathlib import Path

from graphstore.settings import load_settings, store_settings
from graphstore.storage import folders
from graphstore.storage.ledger import FILE_NAME, Ledger, close_to_others, copies, now
from graphstore.storage.transaction import storage_errors
from ontology.errors import InputError


def _carried(directory: Path) -> dict[str, bytes]:
    files = {}
    for path in (path for pattern in copies.CARRIED for path in directory.glob(pattern)):
        with suppress(FileNotFoundError):  # a write has just moved this decision into the ledger
            files[path.relative_to(directory).as_posix()] = path.read_bytes()
    if (name := load_settings(directory).site_logo) and (directory / name).is_file():
        files[copies.LOGO] = (directory / name).read_bytes()
    return files


def _restore_logo(directory: Path, content: bytes) -> None:
    """Nothing is written outside the catalogue's folder, so a logo that was kept elsewhere moves into it."""
    if not (name := load_settings(directory).site_logo) or (path := directory / name).exists():
        return
    if not path.resolve().is_relative_to(directory.resolve()):
        path = directory / f"logo{path.suffix}"
        store_settings(directory, {"site_logo": path.name})
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def backup(directory: Path, target: Path) -> None:
    if target.is_dir() or target.resolve() == (directory / FILE_NAME).resolve():
        raise InputError(f"{target} cannot take the backup: name a file other than the ledger")
    partial = target.with_name(f"{target.name}.partial")
    with Ledger(directory / FILE_NAME) as ledger, storage_errors(target.absolute().parent):
        try:
            partial.unlink(missing_ok=True)
            copies.write_backup(ledger, partial, _carried(directory))
            folders.sync(partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def restore(directory: Path, source: Path, force: bool, timeout: float) -> None:
    """Put the backup in the ledger's place. The ledger that was there is set aside, not deleted."""
    files, ledger = copies.verify_backup(source), directory / FILE_NAME
    with storage_errors(directory):
        directory.mkdir(parents=True, exist_ok=True)
        with folders.write_lock(directory, timeout):
            if ledger.exists() and not force and not copies.holds_nothing(ledger):
                raise InputError(f"{directory} holds a catalogue; restore into a new folder, or pass --force")
            partial = directory / f"{FILE_NAME}.partial"
            copies.copy_from_backup(source, partial)
            folders.sync(partial)
            aside = f"replaced-{now().replace(':', '')}-"
            for path in list(directory.glob(f"{FILE_NAME}*")):
                if path != partial:
                    path.replace(path.with_name(aside + path.name))
            partial.replace(ledger)
            logo = files.pop(copies.LOGO, None)
            for name, content in files.items():
                if not (path := directory / name).exists():
                    path.parent.mkdir(exist_ok=True)
                    path.write_bytes(content)
            close_to_others(directory)
            if logo:
                _restore_logo(directory, logo)
