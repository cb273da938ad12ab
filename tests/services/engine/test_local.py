"""Local models: the real small T5, and a tiny random Marian model beside Transformers' own run."""

import io
import json
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest
import sentencepiece

from motjuste.wiring import LocalServices
from services.engine import models
from services.engine.layout import EngineError
from shared.contracts.base import Nothing
from shared.contracts.engine import PhraseToTranslate, Propose
from shared.settings import Settings, parse_engines
from tests.support.engines import SMALL_MODEL, small_model
from tests.support.servers import PATIENCE, lacking

SOURCE_TEXT = ["heavy rain fell", "a clear plan", "lasting peace", "the full answer"]
TARGET_TEXT = ["starker regen fiel", "ein klarer plan", "dauerhafter frieden", "die volle antwort"]


def service_of(*engines, **settings):
    chosen = Settings(engines=parse_engines(engines), deadline=PATIENCE, **settings)
    local = LocalServices(chosen, ["engine"])
    local.warm()
    return local.get("engine")


def propose(service, *texts, engine=0):
    summary = service.summarise(Nothing()).engines[engine]
    proposed = service.propose(Propose(summary, [PhraseToTranslate(text) for text in texts]))
    assert proposed.complete
    return proposed.phrases


@pytest.fixture(scope="module")
def t5():
    small_model()
    return service_of(f"en-de={SMALL_MODEL}", f"en-fr={SMALL_MODEL}")


def test_the_small_model_proposes_distinct_wordings_the_likeliest_first(t5):
    (proposals,) = propose(t5, "global warming")
    assert proposals[0].text == "globale Erwärmung"
    assert len({proposal.text.lower() for proposal in proposals}) == len(proposals) > 3
    scores = [proposal.log_probability for proposal in proposals]
    assert [0, *scores] == sorted([0, *scores], reverse=True)
    assert propose(t5, "human rights", engine=1)[0][0].text == "droits de l'homme"


def test_a_batch_keeps_its_order_and_passes_over_what_is_no_phrase(t5):
    phrases = propose(t5, *["water", " ", "freedom", "ж-" * 100] * 3)
    assert [own[0].text if own else None for own in phrases] == [
        "Wasser",
        None,
        "Freiheit",
        None,
    ] * 3


def test_the_fingerprint_tells_directions_and_beams_apart_but_not_copies(t5):
    german, french = t5.summarise(Nothing()).engines
    (narrow,) = service_of(f"en-de={SMALL_MODEL}", engine_beams=2).summarise(Nothing()).engines
    (copy,) = service_of(f"en-de={small_model()}").summarise(Nothing()).engines
    assert len({german.fingerprint, french.fingerprint, narrow.fingerprint}) == 3
    assert copy.fingerprint == german.fingerprint


def test_a_direction_that_the_model_lacks_is_refused(t5):
    with pytest.raises(EngineError, match=r"does not translate ru-en\. It has: en-de, en-fr"):
        service_of(f"ru-en={SMALL_MODEL}")


def test_serving_imports_neither_torch_nor_transformers(t5):
    program = f"""
import sys
from motjuste.wiring import LocalServices
from shared.settings import Settings, parse_engines
LocalServices(Settings(engines=parse_engines(["en-de={SMALL_MODEL}"])), ["engine"]).warm()
print(sorted({{"ctranslate2", "torch", "transformers"}} & set(sys.modules)))
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == "['ctranslate2']\n"


def test_without_the_extra_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(models, "EXTRA_MODULES", ("sentencepiece", "not_installed"))
    with pytest.raises(EngineError, match=r"needs not_installed.*pip install '\.\[engine\]'"):
        service_of(f"en-de={SMALL_MODEL}")


def test_a_name_that_is_no_model_is_refused():
    with pytest.raises(EngineError, match="neither a folder nor a hub name"):
        service_of("en-de=./no/such/folder")


def train_pieces(path, sentences, **options):
    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(sentences), model_writer=model, model_type="word", minloglevel=2,
        vocab_size=30, hard_vocab_limit=False, **options,
    )  # fmt: skip
    path.write_bytes(model.getvalue())
    return sentencepiece.SentencePieceProcessor(model_file=str(path))


class TinyMarian:
    """A random model, saved by Transformers in the layout of OPUS-MT."""

    def __init__(self, folder):
        import torch
        import transformers

        self.folder = folder
        self.source = train_pieces(folder / "source.spm", SOURCE_TEXT)
        train_pieces(folder / "target.spm", TARGET_TEXT)
        words = dict.fromkeys(" ".join(SOURCE_TEXT + TARGET_TEXT).split())
        tokens = ["</s>", "<unk>", ">>deu<<", ">>nld<<", *(f"▁{word}" for word in words), "<pad>"]
        self.numbers = {token: number for number, token in enumerate(tokens)}
        (folder / "vocab.json").write_text(json.dumps(self.numbers))
        pad = self.numbers["<pad>"]
        sizes = {
            f"{stack}_{name}": size
            for stack in ("encoder", "decoder")
            for name, size in {"layers": 2, "attention_heads": 2, "ffn_dim": 64}.items()
        }
        config = transformers.MarianConfig(
            **sizes,
            vocab_size=len(tokens),
            d_model=32,
            activation_function="swish",
            scale_embedding=True,
            max_position_embeddings=128,
            pad_token_id=pad,
            decoder_start_token_id=pad,
            eos_token_id=0,
        )
        torch.manual_seed(0)
        self.model = transformers.MarianMTModel(config).eval()
        with torch.no_grad():
            for name, weights in self.model.named_parameters():
                if "embed_positions" not in name:
                    weights += 0.15 * torch.randn_like(weights)
            bias = self.model.final_logits_bias.normal_()[0]
            bias[0] = 5  # or a random model would never end a phrase
            # As in a trained model, which never writes these.
            bias[[1, 2, 3, pad]] = -30
        self.model.save_pretrained(folder)

    def log_probability(self, phrase, text):
        import torch

        source = [">>deu<<", *self.source.encode(phrase, out_type=str), "</s>"]
        target = [*(f"▁{word}" for word in text.split()), "</s>"]
        inputs, labels = (
            torch.tensor([[self.numbers[t] for t in own]]) for own in (source, target)
        )
        output = self.model(input_ids=inputs, labels=labels)
        # The search never ends before the first word.
        not_empty = 1 - output.logits[0, 0].softmax(0)[0]
        return -output.loss.item() * len(target) - not_empty.log().item()


@pytest.fixture(scope="module")
def reference():
    if not (find_spec("torch") and find_spec("transformers")):
        lacking("torch and transformers are not installed")


@pytest.fixture(scope="module")
def marian(reference, tmp_path_factory):
    return TinyMarian(tmp_path_factory.mktemp("opus-mt"))


@pytest.fixture
def converted(marian, tmp_path):
    """Converts a copy of the Marian model in this process, after a change to its files."""
    from services.engine.conversion.converting import convert

    def run(change):
        shutil.copytree(marian.folder, tmp_path / "copy")
        change(tmp_path / "copy")
        convert(str(tmp_path / "copy"), tmp_path / "converted")
        return tmp_path / "converted"

    return run


@pytest.fixture
def float_arithmetic(monkeypatch):
    """The weights keep their 8 bits. Sums in 8 bits would test the processor too, and some
    processors lose ten times what the weights do."""
    monkeypatch.setattr("services.engine.local.COMPUTE_TYPE", "float32")


def assert_as_transformers(marian, folder):
    from services.engine.local import LocalModel

    (setting,) = parse_engines([f"en-de={folder}"])
    model = LocalModel(setting, folder, beams=6, threads=1)
    results = model.translate([PhraseToTranslate(text) for text in SOURCE_TEXT], deadline=0)
    for phrase, proposals in zip(SOURCE_TEXT, results, strict=True):
        assert len(proposals) >= 3
        expected = [marian.log_probability(phrase, proposal.text) for proposal in proposals]
        scores = [proposal.log_probability for proposal in proposals]
        assert scores == pytest.approx(expected, abs=0.05)  # what 8-bit weights lose


@pytest.mark.usefixtures("float_arithmetic")
def test_a_marian_folder_is_converted_once_and_scores_as_in_transformers(
    marian, tmp_path, monkeypatch, capfd
):
    monkeypatch.setenv("MOTJUSTE_CACHE", str(tmp_path))
    for _ in range(2):
        service = service_of(f"en-de={marian.folder}")
    assert capfd.readouterr().err.count("Converted") == 1
    assert service.summarise(Nothing()).engines[0].name == marian.folder.name
    assert propose(service, "heavy rain") != [[]]
    (folder,) = (tmp_path / "engines").glob("opus-mt*")
    assert_as_transformers(marian, folder)
    with pytest.raises(EngineError, match=r"does not translate into fr\. It has: de, nl"):
        service_of(f"en-fr={marian.folder}")


@pytest.mark.usefixtures("float_arithmetic")
def test_weights_in_pytorchs_format_convert_too(marian, converted):
    import torch

    def as_most_opus_models_are(folder):
        (folder / "model.safetensors").unlink()
        torch.save(marian.model.state_dict(), folder / "pytorch_model.bin")

    assert_as_transformers(marian, converted(as_most_opus_models_are))


def test_a_gated_t5_such_as_flan_scores_as_in_transformers(reference, tmp_path):
    import ctranslate2
    import torch
    import transformers

    from services.engine.conversion.converting import convert

    special = {"pad_id": 0, "eos_id": 1, "unk_id": 2, "bos_id": -1}
    pieces = train_pieces(tmp_path / "spiece.model", SOURCE_TEXT + TARGET_TEXT, **special)
    config = transformers.T5Config(
        vocab_size=pieces.get_piece_size(),
        d_model=32,
        d_kv=16,
        d_ff=64,
        num_layers=2,
        num_heads=2,
        feed_forward_proj="gated-gelu",
        tie_word_embeddings=False,
        decoder_start_token_id=0,
        task_specific_params={"translation_en_to_de": {"prefix": "plan "}},
    )
    torch.manual_seed(0)
    model = transformers.T5ForConditionalGeneration(config).eval()
    model.lm_head.weight = torch.nn.Parameter(0.1 * torch.randn_like(model.lm_head.weight))
    model.save_pretrained(tmp_path)
    convert(str(tmp_path), tmp_path / "converted")
    translator = ctranslate2.Translator(str(tmp_path / "converted"), compute_type="float32")
    for source, target in zip(SOURCE_TEXT, TARGET_TEXT, strict=True):
        inputs = pieces.encode(source, add_eos=True)
        labels = pieces.encode(target, add_eos=True)
        (scored,) = translator.score_batch(
            [pieces.id_to_piece(inputs)], [pieces.id_to_piece(labels[:-1])]
        )
        logits = model(input_ids=torch.tensor([inputs]), labels=torch.tensor([labels])).logits[0]
        expected = logits.log_softmax(1)[range(len(labels)), labels].tolist()
        assert scored.log_probs == pytest.approx(expected, abs=0.05)


def test_a_marian_model_is_not_run_backwards(converted):
    languages = '{"source_lang": "en", "target_lang": "de"}'
    folder = converted(lambda copy: (copy / "tokenizer_config.json").write_text(languages))
    with pytest.raises(EngineError, match=r"does not translate nl-de\. It has: en-de"):
        service_of(f"nl-de={folder}")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("config.json", '{"model_type": "gpt2"}', "of the type gpt2. Use one of: marian, t5"),
        ("config.json", '{"model_type": "marian"}', "encoder_layers"),
        ("config.json", '{"model_type": "t5"}', "names no translation task"),
        ("config.json", "[", "not a JSON object"),
        ("model.safetensors", "cut short", "model.safetensors cannot be read"),
        ("vocab.json", '{"</s>": 0}', "do not make a whole model"),
        ("target.spm", None, "has no target.spm"),
    ],
)
def test_a_faulty_model_is_refused_and_leaves_no_folder(converted, tmp_path, name, content, cause):
    with pytest.raises(EngineError, match=cause):
        converted(
            lambda copy: (copy / name).write_text(content) if content else (copy / name).unlink()
        )
    assert not (tmp_path / "converted").exists()


def test_a_damaged_conversion_says_what_to_delete(converted):
    folder = converted(lambda copy: None)
    (folder / "model.bin").write_bytes((folder / "model.bin").read_bytes()[:1000])
    with pytest.raises(EngineError, match="Delete that folder"):
        service_of(f"en-de={folder}")
