"""Commands that read the catalogue out."""

import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, BinaryIO, cast

import typer

from api.cli.common import DataOption, open_catalog, plain, print_table, say
from graphstore.progress import Task, task
from ontology.errors import InputError

Format = StrEnum("Format", ["table", "csv", "tsv", "json", "ttl", "nt", "parquet"])


def query(
    text: Annotated[str, typer.Argument(metavar="QUERY|FILE|-", help="SPARQL, a file of it, or - for standard input.")],
    format: Annotated[Format, typer.Option(help="A table shows CONSTRUCT and DESCRIBE as Turtle.")] = Format.table,
    explain: Annotated[bool, typer.Option("--explain", help="Say how the query runs, and not its result.")] = False,
    data: DataOption = None,
) -> None:
    """Run a SPARQL query. The usual prefixes are declared."""
    from graphstore.operations.user_files import query_text, read_file

    if text == "-":
        text = query_text(sys.stdin.buffer.read(), "standard input")
    elif os.path.isfile(text) or (text.endswith((".rq", ".sparql")) and "{" not in text):  # noqa: PTH113
        # Path.is_file would raise on a query that is longer than a file name may be.
        text = query_text(read_file(Path(text)), text)
    if explain:
        from graphstore.operations.query import explain as explained

        print(explained(open_catalog(data).snapshot(), text), end="")
        return
    if format == Format.parquet and sys.stdout.isatty():
        raise InputError("Parquet is not text; send it to a file, as in `> result.parquet`")
    result = open_catalog(data).query(text, None if format == Format.table else format.value)
    if format == Format.parquet:
        sys.stdout.buffer.write(result.data)
    elif format != Format.table or "json" not in result.media_type:
        sys.stdout.buffer.write(result.data if result.data.endswith(b"\n") or not result.data else result.data + b"\n")
    elif result.boolean is not None:
        print(str(result.boolean).lower())
    else:
        names = result.variables
        print_table(names, ([row.get(name, "") for name in names] for row in result.rows))


def search(
    text: Annotated[list[str], typer.Argument(metavar="TEXT", help="As in the site's search box.")],
    words: Annotated[bool, typer.Option("--words", help="By words alone, without meaning.")] = False,
    limit: Annotated[int | None, typer.Option(min=1, metavar="N", help="Only the best N. By default, all.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    data: DataOption = None,
) -> None:
    """Search the works, as the site does. Put -- before a search that begins with a minus."""
    import msgspec

    from graphstore.operations import searching

    result = searching.search(open_catalog(data).snapshot(), " ".join(text), words, limit)
    if as_json:
        print(msgspec.json.format(msgspec.json.encode(result)).decode())
        return
    say(plain(f"Read as: {result.read_as}" + "".join(f"; also {synonym}" for synonym in result.synonyms)))
    rows = (
        [
            hit.iri,
            hit.year or "",
            ", ".join(dict.fromkeys(m.ground for m in hit.matches)),
            "".join(hit.authors[:1]),
            hit.title,
        ]
        for hit in result.hits
    )
    print_table(["work", "year", "matches", "author", "title"], rows)
    say(f"{result.total:,} {'work' if result.total == 1 else 'works'}, at revision {result.revision}")
    for work in result.may_also_want:
        say(plain(f"You may also want: {work.iri}  {work.title}"))


class _Counted:
    """A file that reports the megabytes written to it."""

    def __init__(self, file: BinaryIO, writing: Task) -> None:
        self._file, self._writing, self._size = file, writing, 0

    def write(self, data: bytes) -> None:
        before, self._size = self._size >> 20, self._size + self._file.write(data)
        now = self._size >> 20
        self._writing.reach(now, f"Wrote {now:,} MB" * (now // 100 > before // 100))


def export(
    format: Annotated[
        str | None,
        typer.Option(
            metavar="F",
            help="ttl, nt, jsonld, rdfxml, skos, csv, dspace-csv, bibtex, ris, csl-json, apa; "
            "or for corrections dspace-changes, changes.",
        ),
    ] = None,
    model: Annotated[
        str | None, typer.Option(metavar="M", help="bibframe or lrm, in place of FRBR. As ttl unless --format says.")
    ] = None,
    collection: Annotated[
        str | None, typer.Option(metavar="NAME", help="A view's name or a collection's path.")
    ] = None,
    source: Annotated[str | None, typer.Option(metavar="NAME", help="Only this source's corrections.")] = None,
    part: Annotated[int, typer.Option(metavar="N", help="Which file, where dspace-changes needs several.")] = 1,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Else standard output.")] = None,
    data: DataOption = None,
) -> None:
    """Write out the catalogue, one collection, or the corrections that their sources lack."""
    if not format and not model:
        raise typer.BadParameter("name a format, or a model with --model", param_hint="'--format'")
    catalog, format = open_catalog(data), format or "ttl"

    def write(file: BinaryIO) -> None:
        catalog.export(file, format, collection=collection, model=model, source=source, part=part)

    if not output:
        write(sys.stdout.buffer)
        return
    # A failed export must not leave a file that looks whole, nor destroy an earlier one.
    special = output.exists() and not output.is_file()
    partial = output if special else output.with_name(f"{output.name}.partial")
    try:
        # A special file may be the terminal itself.
        with partial.open("wb") as file, task(say if special else catalog.progress, "Megabytes written") as writing:
            write(cast(BinaryIO, _Counted(file, writing)))
        partial.replace(output)
    except OSError as error:
        raise InputError(f"cannot write {output}: {error.strerror}") from None
    finally:
        if not special and partial.parent.is_dir():
            partial.unlink(missing_ok=True)
