"""Getting a sentence-transformers model, and keeping it in the user's cache folder in a form that runs quickly.

Only the model's own files are fetched. Nothing of a catalogue is ever sent.
"""

import hashlib
import json
import shutil
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from graphstore.meaning.model_config import OPTIONAL_FILES, Usage, read_usage
from graphstore.progress import task
from graphstore.storage.cache import cache_folders
from ontology.errors import InputError, RemoteError, StorageError
from ontology.text import digest

_FILES = ("config.json", "tokenizer.json", "model.safetensors")
_PACKAGES = ("ctranslate2", "tokenizers", "safetensors", "huggingface_hub")
_FORM = "2"  # raise this when the converted files change
#: The revision that is fetched of the default model, and the name of its content.
_PINNED = {
    "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2": (
        "e8f8c211226b894fcb81acc59f3b34ba3efd5f42",
        "model-a1e8967aab1d9cb6",
    )
}
#: Word pieces are stored as unit vectors times this, in one byte each.
PIECE_SCALE = 400


def is_installed() -> bool:
    return all(map(find_spec, _PACKAGES))


def _folder_of(model: str) -> Path | None:
    path = Path(model).expanduser()
    return path if path.is_dir() or model.startswith(("/", ".", "~")) else None


def _content_name(source: Path, usage: Usage) -> str:
    """The same for every copy of a model, and different for models whose vectors may differ."""
    hashes = []
    for name in _FILES:
        with (source / name).open("rb") as file:
            hashes.append(hashlib.file_digest(file, "sha256").hexdigest())
    return f"model-{digest(_FORM, *hashes, *map(str, usage))}"


def _alias(model: str) -> str:
    """The cache's file that holds a model's content name, so that a folder is hashed only after it has changed."""
    folder = _folder_of(model)
    paths = [folder / name for name in (*_FILES, *OPTIONAL_FILES)] if folder else []
    facts = [path.stat() for path in paths if path.is_file()]
    stamps = (f"{fact.st_ino} {fact.st_size} {fact.st_mtime_ns} {fact.st_ctime_ns}" for fact in facts)
    return f"alias-{digest(_FORM, model, *stamps)}"


def converted(content_name: str) -> Path | None:
    """The model of exactly this content, if it is on this machine."""
    return next(filter(_is_whole, (folder / content_name for folder in cache_folders())), None)


def locate(model: str) -> Path | None:
    """The converted model for a name or a folder, if it is on this machine. Its folder has its content name."""
    if model in _PINNED:
        return converted(_PINNED[model][1])
    for folder in cache_folders():
        with suppress(OSError, ValueError):
            return converted((folder / _alias(model)).read_text("ascii"))
    return None


def _is_whole(path: Path) -> bool:
    try:
        sizes = json.loads((path / "sizes.json").read_bytes())
        return all((path / name).stat().st_size == size for name, size in sizes.items())
    except (OSError, ValueError):
        return False


def ensure(model: str, progress: Callable[[str], None]) -> Path:
    """The converted model, which is fetched and converted first if need be."""
    if not is_installed():
        raise InputError(
            'meaning needs more packages: install Tessera with its extra, as in pip install ".[meaning]", '
            "or run `tessera meaning off`"
        )
    if found := locate(model):
        return found
    source = _folder_of(model) or _download(model, progress)
    if missing := [name for name in _FILES if not (source / name).is_file()]:
        raise InputError(f"{source} is no model that Tessera can use: it has no {missing[0]}")
    name = _content_name(source, usage := read_usage(source))
    if model in _PINNED and name != _PINNED[model][1]:
        raise RemoteError(f"the files in {source} are not those of {model}; delete them, and try again")
    for folder in cache_folders():
        try:
            found = _install(source, usage, folder / name, progress)
            (folder / _alias(model)).write_text(name, "ascii")
            return found
        except OSError as error:
            failure = f"{folder}: {error}"
    raise StorageError(f"the model cannot be written to {failure}. Set TESSERA_CACHE to a folder with 300 MB free")


def _download(name: str, progress: Callable[[str], None]) -> Path:
    from huggingface_hub import hf_hub_download, list_repo_files
    from tqdm import tqdm

    class Megabytes(tqdm):  # type: ignore[misc]
        """Passes the progress of a large file on to `fetching`."""

        def __init__(self, *_: Any, total: int | None = None, initial: int = 0, **__: Any) -> None:
            super().__init__(disable=True)
            self.size, self.done, self.said = total or 0, initial, 0

        def update(self, n: float | None = 1) -> None:
            self.done += int(n or 0)
            if self.size > 50 << 20:
                fetching.total, tenths = self.size >> 20, 10 * self.done // self.size
                fetching.reach(
                    self.done >> 20, f"Fetched {self.done >> 20} of {self.size >> 20} MB" * (tenths > self.said)
                )
                self.said = tenths

    progress(f"Fetching the model {name} from Hugging Face (once only)")
    try:
        with task(progress, "Megabytes fetched") as fetching:
            # The client names the folder after the commit, from which the other files must come too.
            folder = Path(hf_hub_download(name, _FILES[0], revision=_PINNED.get(name, ["main"])[0])).parent
            # The default model's further files say only what is assumed without them.
            offered = () if name in _PINNED else list_repo_files(name, revision=folder.name)
            for file in (*_FILES[1:], *(file for file in OPTIONAL_FILES if file in offered)):
                hf_hub_download(name, file, revision=folder.name, tqdm_class=Megabytes)
            return folder
    except Exception as error:  # the client raises its own errors and those of its HTTP library
        reason = (str(error).strip().splitlines() or [type(error).__name__])[0][:200]
        raise RemoteError(
            f"the model {name} could not be fetched ({reason}). Nothing has changed. Try again, give a copy with "
            "`tessera meaning on --model DIR`, or run `tessera meaning off`"
        ) from None


def _install(source: Path, usage: Usage, target: Path, progress: Callable[[str], None]) -> Path:
    from filelock import FileLock

    from graphstore.workers import Worker

    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with FileLock(target.with_name("model.lock")):
        if _is_whole(target):  # another process made it meanwhile
            return target
        progress("Preparing the model (once only)")
        draft, worker = target.with_name("model.draft"), Worker()  # which gives the gigabyte that it takes back
        try:
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            worker.call(_convert, source, draft)
            (draft / "usage.json").write_text(json.dumps(usage))
            sizes = {path.name: path.stat().st_size for path in draft.iterdir()}
            (draft / "sizes.json").write_text(json.dumps(sizes))
            shutil.rmtree(target, ignore_errors=True)
            return draft.replace(target)
        finally:
            worker.close()
            shutil.rmtree(draft, ignore_errors=True)


def _convert(source: Path, target: Path) -> None:
    import numpy as np
    from safetensors import SafetensorError
    from safetensors.numpy import load_file

    try:
        config = json.loads((source / "config.json").read_bytes())
        stored = load_file(source / "model.safetensors")
        weights = {name.removeprefix("bert."): value.astype(np.float32) for name, value in stored.items()}
        _write_encoder(config, weights, target)
    except (ValueError, KeyError, TypeError, SafetensorError) as error:
        raise InputError(f"the model in {source} is damaged or incomplete ({error})") from None
    pieces = weights["embeddings.word_embeddings.weight"]
    pieces = pieces - pieces.mean(0)
    pieces *= PIECE_SCALE / np.maximum(np.linalg.norm(pieces, axis=1, keepdims=True), 1e-9)
    np.save(target / "pieces.npy", pieces.round().clip(-127, 127).astype(np.int8))
    shutil.copyfile(source / "tokenizer.json", target / "tokenizer.json")


def _write_encoder(config: Mapping[str, Any], weights: Mapping[str, Any], target: Path) -> None:
    """Fill CTranslate2's encoder by hand, since its own converter needs PyTorch."""
    import numpy as np
    from ctranslate2 import specs

    def norm(part: Any, name: str) -> None:
        part.gamma, part.beta = weights[f"{name}.LayerNorm.weight"], weights[f"{name}.LayerNorm.bias"]

    def linear(part: Any, *names: str) -> None:
        part.weight, part.bias = (
            np.concatenate([weights[f"{n}.{kind}"] for n in names]) for kind in ("weight", "bias")
        )

    shape = config["num_hidden_layers"], config["num_attention_heads"]
    encoder = specs.TransformerEncoderSpec(
        *shape, pre_norm=False, activation=specs.Activation.GELU, layernorm_embedding=True
    )
    encoder.scale_embeddings = False
    encoder.embeddings[0].weight = pieces = weights["embeddings.word_embeddings.weight"]
    # Every token is of the first type, so that type's vector is added to the positions once and for all.
    encoder.position_encodings.encodings = (
        weights["embeddings.position_embeddings.weight"] + weights["embeddings.token_type_embeddings.weight"][0]
    )
    norm(encoder.layernorm_embedding, "embeddings")
    for number, layer in enumerate(encoder.layer):
        name, attention = f"encoder.layer.{number}", layer.self_attention
        linear(attention.linear[0], *(f"{name}.attention.self.{part}" for part in ("query", "key", "value")))
        linear(attention.linear[1], f"{name}.attention.output.dense")
        norm(attention.layer_norm, f"{name}.attention.output")
        linear(layer.ffn.linear_0, f"{name}.intermediate.dense")
        linear(layer.ffn.linear_1, f"{name}.output.dense")
        norm(layer.ffn.layer_norm, f"{name}.output")
    model = specs.TransformerEncoderModelSpec(encoder)
    model.register_vocabulary(["<unk>", *map(str, range(1, len(pieces)))])  # it is given numbers, never pieces
    model.config.layer_norm_epsilon = config["layer_norm_eps"]
    model.validate()
    model.optimize("int8")
    model.save(str(target))
