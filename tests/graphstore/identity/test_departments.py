"""A work stands under the department that its record names. All records here are constructed."""

HEADER = "id,Title,Author,Year,Type,University,Faculty,Department,Programme\n"


def ingest(catalog, tmp_path, name, *units):
    rows = (
        f"{name}{n},{name} study {n},Writer{'abcdef'[n]} {name},2020,Thesis,{unit}\n" for n, unit in enumerate(units)
    )
    (path := tmp_path / f"{name}.csv").write_text(HEADER + "".join(rows))
    catalog.ingest(path, source=name)


def placed(catalog):
    snapshot = catalog.snapshot()
    graph = snapshot.graph
    return {
        graph.label(work).value: sorted(graph.label(unit).value for unit in graph.paths(work, "tsr:department"))
        for work in (f"works/{id}" for id in snapshot.state("works").groups.all_keys())
    }


def test_a_programme_moves_no_work_into_another_department(catalog, tmp_path):
    lines = ["Arts,Department of Music"] * 3 + ["Sciences,Department of Physics", "Sciences,"]
    ingest(catalog, tmp_path, "one", *(f"Lakeland University,Faculty of {line},Sound Studies" for line in lines))
    found = placed(catalog)
    assert [found[f"one study {n}"] for n in (0, 3, 4)] == [
        ["Department of Music"],
        ["Department of Physics"],
        ["Sound Studies"],
    ]
    snapshot = catalog.snapshot()
    [programme] = snapshot.names.suggest("bodies", "Sound Studies")
    [parent] = snapshot.graph.paths(programme, "org:unitOf")
    assert snapshot.graph.label(parent).value == "Lakeland University"


def test_departments_of_two_sources_that_name_no_institution_are_offered_for_review(catalog, tmp_path):
    for name in ("one", "two"):
        ingest(catalog, tmp_path, name, ",,Department of Physics,", ",,Physics Dept.,")
    snapshot = catalog.snapshot()
    assert len(snapshot.state("bodies").groups.all_keys()) == 2
    [doubt] = [doubt for doubt in catalog.review() if doubt.kind == "bodies"]
    assert "name no institution" in doubt.reason


def test_an_identifier_on_unrelated_names_is_warned_of_once(catalog, tmp_path):
    for n, name in enumerate(("Ada Thornby", "Oskar Velnik")):
        (path := tmp_path / f"{n}.csv").write_text(
            f"id,Title,Author,ORCID\n{n},Tides {name},{name},0000-0000-0000-0001\n"
        )
        catalog.ingest(path, source=str(n))
    ingest(catalog, tmp_path, "more", ",,,")
    [warning] = [line for line in catalog.said if line.startswith("warning")]
    assert all(part in warning for part in ("0000-0001", "Ada Thornby", "Oskar Velnik"))
