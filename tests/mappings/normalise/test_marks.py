"""What a librarian types in a sheet to keep a row from the public. The records are constructed."""

import pytest


@pytest.mark.parametrize(("header", "cell"), [("Visibility", "Staff only"), ("OK to publish", "N")])
def test_a_record_for_the_staff_alone_is_withheld(bench, header, cell):
    assert bench.records(f"title,{header}\nBees,{cell}")[0].withheld == "private"


@pytest.mark.parametrize(
    ("header", "hidden", "shown"),
    [
        ("Publish?", "No", "Yes"),
        ("Publish online (Y/N)", "N", "Y"),
        ("Withdrawn? Y/N", "Y", "N"),
        ("Oculto [sí/no]", "sí", "no"),
        ("Permission to publish", "no", "yes"),
        ("¿Publicar?", "No", "Sí"),
        ("Veröffentlichen", "nein", "ja"),
        ("Status", "Retracted", "Approved"),
        ("Retracted", "yes", ""),
        ("Publish?", "No (author's request)", "Yes (since 2020)"),
        ("Publish?", "Not yet", "OK"),
        ("Publish?", "Never", ""),
        ("Publish?", "2031-01-01", "x"),
        ("Publish?", "1 May 2031", "1"),
        ("Publish?", "1/5/2031", "1.0"),
        ("Publish?", "Y/N", "Yes (no embargo)"),
        ("¿Publicar?", "Sí/No", "Sí (desde 2020)"),
        ("Publish?", "Yes, if the sponsor agrees", "Yes, approved"),
        ("Publish?", "Yes, after 2091", "Yes."),
        ("Publish?", "Yes but abstract only", "Yes - open access"),
        ("¿Publicar?", "Sí (desde 2091)", "Sí / Yes"),
        ("Publish?", "✓ once the patent is filed", "✔️"),
        ("Publish?", "✗", "✓"),
        ("Hidden", "✗", ""),
        ("Publish?", "❌", "✅"),
        ("Publish?", "☐", "☑"),
        ("Public", "Embargoed", "Public"),
        ("Visible", "Restricted", "Open access"),
        ("Visible", "0.0", "1.0"),
        ("Hidden", "1.0", "0.0"),
        ("Hidden", "☑", "☐"),
        ("Show on website", "N", "Y"),
        ("Öffentlich", "nein", "ja"),
        ("Withdrawn on", "2021-03-04", ""),
        ("Withdrawal date", "4 March 2021", ""),
        ("Status", "Withdrawn by author", "Not withdrawn"),
        ("Status", "WITHDRAWN - plagiarism", "Embargo removed"),
        ("Status", "Deleted (duplicate)", "Project"),
        ("Status", "Do not publish", "Pending publication"),
        ("Status", "Private (NDA)", "Public"),
        ("Status", "Confidential", "Non-confidential"),
        ("Status", "Draft 2", "Final"),
        ("Status", "Rejected", "Unpublished"),
        ("Situação", "Excluída", "Defendida"),
        ("Estado", "Retirado", "Bahia"),
        ("State", "Withdrawn", "Texas"),
        ("Visibility", "No", "Campus only"),
        ("Visibility", "☐", "☑"),
        ("Display", "❌", "✅"),
        ("Público", "No", "Adultos"),
        ("Visibilidad", "Oculta", "Pública"),
        ("Statut", "Retirée à la demande de l'auteur", "Soutenue"),
        ("Access", "Withdrawn by author", "Campus only"),
    ],
)
def test_a_row_that_a_librarian_marked_is_withheld_and_its_neighbour_is_not(bench, header, hidden, shown):
    marked, other = bench.records(f'title,{header}\nBees,"{hidden}"\nWasps,"{shown}"')
    assert marked.withheld and not other.withheld


def test_a_thesis_that_no_publisher_took_is_not_withheld(bench):
    assert not bench.records("title,Published?\nBees,No")[0].withheld


def test_a_value_that_is_neither_yes_nor_no_names_its_column(bench):
    assert bench.records("title,Public\nBees,Adults")[0].withheld == 'with no yes under "Public"'


def test_an_embargo_that_is_given_as_a_status_holds(bench):
    record = bench.records("title,Status\nBees,Embargoed until 1 May 2090")[0]
    assert (record.withheld, record.access, record.embargo_end) == ("", "embargoed", "2090-05-01")


@pytest.mark.parametrize(
    ("header", "closed", "free"),
    [("Embargo", "☑", "☐"), ("Embargo", "✗", ""), ("Restricted", "✓", "☐"), ("Open access", "☐", "☑")],
)
def test_ticks_and_boxes_answer_as_yes_and_no_do(bench, header, closed, free):
    marked, other = bench.records(f"title,{header}\nBees,{closed}\nWasps,{free}")
    assert marked.access in ("embargoed", "restricted") and other.access in ("", "open")
