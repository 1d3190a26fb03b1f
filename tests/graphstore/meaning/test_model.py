"""Getting the model, and doing without it."""

import json
import logging
import shutil

import numpy as np
import pytest
from huggingface_hub import hf_hub_download

from graphstore import Catalog, InputError
from graphstore.meaning import model_files
from graphstore.meaning.encoder import Encoder, open_encoder, unit
from graphstore.search.works import Selection
from graphstore.settings import Settings
from ontology.errors import RemoteError
from tests.support import tessera, triples, write_csv

pytestmark = pytest.mark.slow

MODEL = Settings().meaning_model


def test_a_vector_does_not_depend_on_its_batch():
    encoder, texts = open_encoder(model_files.ensure(MODEL, print)), ["coral reef", "tax law", "red wine", "x " * 900]
    assert np.array_equal(encoder.embed(texts), np.vstack([encoder.embed([text]) for text in texts]))


def model_folder(path, **files):
    """The default model's three files, and any others as JSON."""
    (path / "1_Pooling").mkdir(parents=True)
    for name in model_files._FILES:
        (path / name).symlink_to(hf_hub_download(MODEL, name, revision=model_files._PINNED[MODEL][0]))
    for name, content in files.items():
        (path / f"{name.replace('pooling', '1_Pooling/config')}.json").write_text(json.dumps(content))
    return path


def test_a_copy_of_the_model_is_the_same_model_and_is_hashed_once(with_model, copy_of, tmp_path, monkeypatch):
    catalog = Catalog(copy_of(with_model).directory)
    catalog.set_meaning(True, model=model_folder(tmp_path / "model"))
    assert catalog.snapshot().manifest == with_model.snapshot().manifest  # nothing had to be built again
    assert Catalog(catalog.directory).settings.meaning_model == str(tmp_path / "model")
    monkeypatch.delattr(model_files, "_content_name")
    assert model_files.ensure(str(tmp_path / "model"), print) == model_files.locate(MODEL)


def test_another_model_in_the_same_folder_is_never_mixed_with_the_first(tmp_path, monkeypatch):
    usual, folder = model_files.ensure(MODEL, print), model_folder(tmp_path / "model")
    monkeypatch.setattr(model_files, "cache_folders", lambda: [tmp_path / "cache"])
    monkeypatch.setattr("graphstore.workers.Worker.call", lambda *given: link_files(usual, given[-1]))
    first = model_files.ensure(str(folder), print)
    (folder / "1_Pooling/config.json").write_text('{"pooling_mode_cls_token": true}')
    (folder / "config_sentence_transformers.json").write_text(
        '{"prompts": {"a": "about "}, "default_prompt_name": "a"}'
    )
    second = model_files.ensure(str(folder), print)
    assert first.name == usual.name != second.name
    shutil.rmtree(first)
    assert model_files.converted(usual.name) is None

    ours, theirs = Encoder(second), Encoder(usual)
    states = theirs._model.forward_batch(theirs._split(["about law"], framed=True)).last_hidden_state
    assert np.allclose(ours.embed(["law"]), unit(np.array(states)[:, 0]), atol=1e-3)


def link_files(source, target):
    """Spares a conversion, which gives the same files whatever the pooling is."""
    for path in source.iterdir():
        if path.name not in ("usage.json", "sizes.json"):
            (target / path.name).symlink_to(path)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"pooling": {"pooling_mode_lasttoken": True}}, "pools by lasttoken"),
        ({"pooling": {"pooling_mode": ["mean", "max"]}}, "pools by mean and max"),
        ({"modules": [{"type": "sentence_transformers.models.Dense", "path": "2_Dense"}]}, "Dense module"),
        ({"modules": [{"type": "models.Pooling", "path": "1_Pooling"}]}, "1_Pooling/config.json is missing"),
        ({"config_sentence_transformers": {"prompts": {"query": "q: ", "passage": "p: "}}}, "different prefixes"),
    ],
)
def test_a_model_that_would_be_used_wrongly_is_refused(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        model_files.ensure(str(model_folder(tmp_path, **files)), print)


def test_files_that_are_not_the_pinned_models_are_refused(tmp_path, monkeypatch):
    for name in model_files._FILES:
        (tmp_path / name).write_text("{}")
    monkeypatch.setattr(model_files, "cache_folders", lambda: [tmp_path])
    monkeypatch.setattr(model_files, "_download", lambda *_: tmp_path)
    with pytest.raises(RemoteError, match="are not those of"):
        model_files.ensure(MODEL, print)


@pytest.mark.parametrize(("files", "message"), [((), "it has no config.json"), (model_files._FILES, "damaged")])
def test_a_folder_that_holds_no_model_is_refused(catalog, tmp_path, files, message):
    (tmp_path / "model").mkdir()
    for name in files:
        (tmp_path / "model" / name).write_text("junk")
    with pytest.raises(InputError, match=message):
        catalog.set_meaning(True, model=tmp_path / "model")
    assert not catalog.settings.meaning and not catalog.directory.exists()


def test_a_failed_download_gives_one_line_and_loses_nothing(by_words, copy_of, tmp_path):
    catalog = copy_of(by_words)
    offline = {"HF_HUB_OFFLINE": "1", "TESSERA_MEANING": "true", "TESSERA_MEANING_MODEL": "example/absent"}
    path = write_csv(tmp_path / "a.csv", {"title": "A constructed title"})
    done = tessera("ingest", path, data=catalog.directory, env=offline)
    assert done.returncode == 1
    assert done.stderr.splitlines()[-1].startswith("error: the model example/absent could not be fetched")
    assert triples(catalog) == triples(by_words) and catalog.check() == []


def test_a_server_without_the_model_says_so_and_goes_by_words(with_model, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(model_files, "cache_folders", lambda: [tmp_path])
    with caplog.at_level(logging.WARNING):
        works = Catalog(with_model.directory).snapshot().works
        assert works.count(Selection(about="slavery")) == 6  # not the Greek one, which only the model finds
    assert "go by words alone" in caplog.text


def test_the_command_keeps_other_settings_and_ingest_offers_meaning_while_it_is_off(tmp_path):
    (tmp_path / "settings.toml").write_text("# ours\npage_size = 7\nmeaning = true\n")
    assert tessera("meaning", "off", data=tmp_path).returncode == 0
    assert (tmp_path / "settings.toml").read_text() == "meaning = false\n# ours\npage_size = 7\n"
    done = tessera("ingest", write_csv(tmp_path / "a.csv", {"title": "A constructed title"}), data=tmp_path)
    assert done.stderr.count("`tessera meaning on` adds") == 1 and "matched by words alone" in done.stderr
    assert tessera("meaning", "status", data=tmp_path).stdout.startswith("Meaning is off")
