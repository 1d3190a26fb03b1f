"""A model of DSpace's metadata export and batch editor, written from how DSpaceCSV and MetadataImport behave."""

import csv
import io
import uuid

CONTROLLED = ("dc.contributor.author", "dc.contributor.advisor", "dc.contributor", "dc.contributor.other")


class DSpace:
    """`items` maps a UUID to its values by column; a value is its text, and its authority key or None."""

    def __init__(self):
        self.items = {}

    def add(self, columns):
        id = str(uuid.UUID(int=len(self.items) + 1))
        self.items[id] = {name: [self._value(name, value) for value in values] for name, values in columns.items()}
        return id

    @staticmethod
    def _value(column, cell):
        text, *key = cell.split("::")
        return (text, key[0]) if len(key) == 2 and column.partition("[")[0] in CONTROLLED else (cell, None)

    def export(self, path):
        columns = sorted({column for item in self.items.values() for column in item})
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["id", "collection", *columns])
            for id, item in self.items.items():
                cells = ([f"{text}::{key}::600" if key else text for text, key in item.get(one, ())] for one in columns)
                writer.writerow([id, "1/1", *map("||".join, cells)])
        return path

    def metadata_import(self, data):
        """Each column of the file replaces the item's values in it, and an empty cell deletes them."""
        header, *rows = csv.reader(io.StringIO(data.decode(), newline=""))
        assert header[0] == "id" and len(rows) <= 1000 and len(set(header)) == len(header)
        assert all("." in column for column in header[1:] if column != "collection")
        for id, *cells in rows:
            item = self.items[self.add({}) if id == "+" else str(uuid.UUID(id))]
            for column, cell in zip(header[1:], cells, strict=True):
                given = [value for value in cell.split("||") if value]
                if column.partition("[")[0] not in CONTROLLED:
                    given = [value.partition("::")[0] for value in given]
                item[column] = [(text.strip(), key) for text, key in (self._value(column, value) for value in given)]
                if not item[column] or column == "collection":
                    del item[column]
