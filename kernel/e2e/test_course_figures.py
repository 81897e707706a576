"""Every figure of the course can be read on a projector, at every extreme of its controls."""

import base64
import re
import struct

import nbformat
import pytest

from test_course import COURSE, LESSONS, controls_in, other_settings, solved_cells

# The room for an output in JupyterLab without its side panel, in pixels, on screens of both 1024 by 768 and 1280 by 720.
WIDEST, TALLEST = 844, 599
SMALLEST_TEXT = 14  # pixels, which is the size of JupyterLab's own prose

# A picture does not say what text it holds, so each figure is drawn through a canvas that writes that down.
# Each line of texts.tsv has the number of a figure, a text, and its size as a share of the figure's width.
SPY = r"""
import "gonum.org/v1/plot/font"
import "gonum.org/v1/plot/vg/draw"

var spyLog, spyCount = must(os.Create("texts.tsv")), 0

type spyFigure struct{ figure.Figure }

type spyCanvas struct {
	vg.Canvas
	w vg.Length
}

func (spyCanvas) ForProjector() {}

func (c spyCanvas) FillString(face font.Face, at vg.Point, s string) {
	fmt.Fprintf(spyLog, "%d\t%s\t%f\n", spyCount, s, face.Font.Size/c.w)
	c.Canvas.FillString(face, at, s)
}

func (f spyFigure) Size() (w, h vg.Length) {
	if sized, ok := f.Figure.(interface{ Size() (w, h vg.Length) }); ok {
		return sized.Size()
	}
	return 0, 0 // the default size
}

func (f spyFigure) Draw(c draw.Canvas) {
	spyCount++
	c.Canvas = spyCanvas{c.Canvas, c.Min.X + c.Max.X} // the margins on both sides are equal
	f.Figure.Draw(c)
}

func spy(v any) any {
	if f, ok := v.(figure.Figure); ok {
		return spyFigure{f}
	}
	return v
}

func spyDisplay(v any) { display(spy(v)) }

func spyInteract(paint func() any, controls ...widget.Control) {
	widget.Interact(func() any { return spy(paint()) }, controls...)
}
"""


def spied_on(source):
    source = source.replace("widget.Interact(", "spyInteract(").replace("display(", "spyDisplay(")
    return re.sub(r"^((figure\.|display\.Sized).*|\w+)\Z", r"spy(\1)", source, flags=re.MULTILINE)


def forms_in(published, mime):
    """Each output of that type, with its metadata."""
    contents = [message["content"] for message in published]
    return [(c["data"][mime], c["metadata"].get(mime)) for c in contents if mime in c.get("data", {})]


def check_size(width, height, texts):
    """Each text comes with its size as a share of the width. JupyterLab shrinks a figure that is too wide."""
    shown = min(width, WIDEST)
    assert height <= TALLEST, texts
    assert texts
    assert {
        text: round(share * shown, 1) for text, share in texts if round(share * shown) < SMALLEST_TEXT
    } == {}


@pytest.mark.parametrize("name", [*LESSONS, "project.ipynb", "solutions/project.ipynb"])
def test_figures_fit_the_screen_and_have_large_text(kernel, work, name):
    published = []
    for source in [SPY, *map(spied_on, solved_cells(name))]:
        done = kernel.run(source)
        assert done.reply["status"] == "ok", (source, done.reply)
        published += done.published
        for comm in controls_in(done.contents("comm_open")):
            attribute, values = other_settings(comm["data"]["state"])
            for value in values:
                published += kernel.until_idle(kernel.move(comm["comm_id"], value, attribute))

    texts = {}
    for line in (work / "texts.tsv").read_text().splitlines():
        figure, text, share = line.split("\t")
        texts.setdefault(figure, []).append((text, float(share)))
    pictures = forms_in(published, "image/png")
    assert len(pictures) == len(texts) > 0, "every picture must pass through the spy"
    for (png, shown), its_texts in zip(pictures, texts.values(), strict=True):
        width, height = struct.unpack(">II", base64.b64decode(png)[16:24])
        check_size(shown["width"], shown["width"] * height / width, its_texts)

    for html, _ in forms_in(published, "text/html"):
        if animation := re.search(
            r'animation" style="max-width:(\d+)pt.*svg\+xml;base64,([^"]+)', html, re.DOTALL
        ):
            shown, svg = int(animation[1]) * 96 / 72, base64.b64decode(animation[2]).decode()
            width, height = map(float, re.search(r'data-frame="0 0 (\S+) (\S+?)"', svg).groups())
            sizes = re.findall(r"font-size:([\d.]+)px[^>]*>([^<]*)", svg)
            check_size(shown, shown * height / width, [(text, float(size) / width) for size, text in sizes])


@pytest.mark.parametrize("name", LESSONS)
def test_the_wrong_answers_are_drawn_for_a_projector(name):
    assert solved_cells(f"solutions/{name}")[0].startswith("display.ForProjector(true)")


@pytest.mark.parametrize("name", ["project.ipynb", "solutions/project.ipynb"])
def test_words_follow_every_plot_of_the_project(name):
    cells = nbformat.read(COURSE / name, 4).cells
    plots = [
        i for i, cell in enumerate(cells) if re.search(r"figure\.\w|report\.(Curves|Times)", cell.source)
    ]
    assert plots
    assert all(cells[i + 1].source.startswith("**What to see.**") for i in plots)
