from ontology.media import at_risk, media_label, media_type_of, parse_media_type


def test_names_and_misspelt_types_give_the_iana_type():
    texts = ("PDF", "aplicación/pdf", "image/jpg", "text/plain; charset=utf-8", ".dwg", "10 pages")
    types = ["application/pdf", "application/pdf", "image/jpeg", "text/plain", "image/vnd.dwg", ""]
    assert [parse_media_type(text) for text in texts] == types


def test_only_the_path_of_an_address_has_a_suffix():
    assert (media_type_of("http://x.org/a.PDF?sequence=1"), media_type_of("http://x.zip")) == ("application/pdf", "")


def test_proprietary_and_discontinued_formats_are_at_risk():
    assert all(at_risk(media_type_of(name)) for name in ("a.dwg", "a.doc", "a.swf"))
    assert (at_risk("application/pdf"), media_label("application/pdf"), media_label("x/y")) == ("", "PDF", "x/y")
