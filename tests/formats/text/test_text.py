"""Encodings, line ends, compression, and telling a format by its content."""

import bz2
import gzip
import lzma

import pytest

from rmwis import InputError
from tests.formats.reading import read, shape, told, weights
from tests.formats.samples import PATH, SAMPLES

SAVED = {
    "as it is": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "stray spaces and empty lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "code fence": lambda text: f"```text\n{text}\n```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_reads_the_same_however_it_was_saved_and_named(name):
    clean = read(SAMPLES[name], name)
    assert shape(clean) == PATH
    for way, save in SAVED.items():
        for other_name in (name.upper(), "download", "graph.txt"):
            reading = read(save(SAMPLES[name]), other_name)
            assert (shape(reading), weights(reading), reading.format) == (PATH, weights(clean), clean.format), way


@pytest.mark.parametrize(
    ("label", "code_page"),
    [("Zürich", "cp1252"), ("Cœur d’Alène", "cp1252"), ("Požega Čiović", "cp1250"), ("Москва", "cp1251")],
)
def test_a_code_page_is_guessed_aloud(label, code_page):
    reading = read(f"source,target\n{label},b\n".encode(code_page))
    assert reading.instance.vertices == (label, "b")
    assert f"If {label!r} looks wrong" in told(reading)


@pytest.mark.parametrize(
    ("label", "code_page"), [("東京", "cp932"), ("北京", "gbk"), ("서울", "cp949"), ("Čakovec", "cp1250")]
)
def test_the_graphs_labels_settle_the_code_page_of_its_weights(label, code_page):
    reading = read(f"{label},b", weights=f"vertex,w\n{label},3\nb,4\n".encode(code_page))
    assert weights(reading) == {label: (3,), "b": (4,)}


def test_a_comment_may_be_in_any_code_page():
    reading = read("c 東京の地図\np edge 2 1\ne 1 2\n".encode("cp932"))
    assert (shape(reading), reading.notices) == ("1-2", ())


def test_xml_is_read_in_the_encoding_that_it_declares():
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Čačak"/></graph></graphml>'
    assert shape(read(text.encode("iso-8859-2"))) == "Čačak"


def test_accents_and_spaces_have_one_form():
    assert shape(read("Zu\u0308rich,Old\xa0Town\nZürich,b\nOld Town ,b")) == "Old Town-Zürich Old Town-b Zürich-b"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n", "empty"),
        ("a,b\n東京,大阪\n".encode("cp932"), "Line 2 is not in the UTF-8 encoding"),
        ("Zürich,b\n".encode() + "Genève,b\n".encode("cp1252"), "Line 2 is not in the UTF-8 encoding, though"),
        ('{"name": "東京地図表"}'.encode("cp932"), "Line 1 is not in the UTF-8 encoding"),
        ("a b".encode("utf-16")[:-1], "marked as UTF-16"),
        (b"a b\nc\0 d\ne f\n", "Line 2 holds a zero byte"),
        (gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "cut short"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"Save it as \.xlsx"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"<?xml version='1.0'?><svg/>", "neither GraphML nor GEXF"),
        (b"graph TD\n  a --> b", "Mermaid"),
        (b"<mxfile host='x'><diagram/></mxfile>", "draw.io"),
        (b"MATLAB 5.0 MAT-file, Platform: GLNXA64\0", "MATLAB.*writematrix"),
        (b"A = [0 1 0; 1 0 1; 0 1 0];", "MATLAB.*writematrix"),
        (b"\x80\x04\x95\x10", "pickle"),
        (b"nodedef>name VARCHAR\na\nedgedef>node1,node2", "GDF"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 9\n", "Git LFS"),
        (b'{"format": "rmwis", "version": 1, "version": 2}', "'version' twice"),
        (b'{"format": "rmwis", "version": 3}', "format version 3"),
    ],
)
def test_what_cannot_be_read_is_named(content, cause):
    with pytest.raises(InputError, match=f"^graph: .*{cause}"):
        read(content)
