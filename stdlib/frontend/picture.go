package frontend

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"math"

	xdraw "golang.org/x/image/draw"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"hyperseed/engine/figure"
	"hyperseed/engine/support/projector"
	"hyperseed/engine/support/tex"
	"hyperseed/stdlib/internal/displaymode"
)

const (
	screenDPI = 96
	// Figures are drawn at twice the displayed resolution, so that they are sharp on high-density screens.
	figureDPI = 2 * screenDPI
	maxPixels = 4096 // along one side
)

func figureSize(f figure.Figure) (w, h vg.Length) {
	if sized, ok := f.(interface{ Size() (w, h vg.Length) }); ok {
		w, h = sized.Size()
		if min(w, h) >= 1 && max(w, h) <= 1000*vg.Inch {
			return w, h
		}
	}
	if displaymode.Projector.Load() { // leave room for a few sliders on a screen that is 720 pixels high
		return 6.4 * vg.Inch, 3.5 * vg.Inch
	}
	return 6.4 * vg.Inch, 4 * vg.Inch
}

// figureBundle draws f as a PNG on white. Unlike an SVG, a PNG needs no fonts and no trusted
// notebook, and stays small however many points it has. The white keeps it legible in a dark theme.
func figureBundle(f figure.Figure) Bundle {
	w, h := figureSize(f)
	dpi := min(figureDPI, int(maxPixels*vg.Inch/max(w, h)))
	canvas := vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dpi))
	margin := min(4, w/8, h/8) // gonum draws up to the very edge
	area, shownWidth := draw.New(canvas), w.Dots(screenDPI)
	if displaymode.Projector.Load() {
		area.Canvas, shownWidth = projector.New(canvas), projector.Zoom*shownWidth
	}
	f.Draw(draw.Crop(area, margin, -margin, margin, -margin))
	b := pngBundle(canvas.Image(), figureText(f))
	b.Metadata = map[string]any{PNG: map[string]any{"width": int(math.Round(shownWidth))}}
	return b
}

func figureText(f figure.Figure) string {
	switch f := f.(type) {
	case fmt.Stringer:
		return f.String()
	case *plot.Plot:
		if f.Title.Text != "" {
			return tex.Plain("[figure: " + f.Title.Text + "]")
		}
		if f.X.Label.Text != "" && f.Y.Label.Text != "" {
			return tex.Plain("[figure: " + f.Y.Label.Text + " against " + f.X.Label.Text + "]")
		}
	}
	return "[figure]"
}

func imageBundle(img image.Image) Bundle {
	size := img.Bounds().Size()
	text := fmt.Sprintf("[image, %d × %d]", size.X, size.Y)
	if img.Bounds().Empty() {
		return Text(text)
	}
	if longest := max(size.X, size.Y); longest > maxPixels {
		small := image.NewRGBA(image.Rect(0, 0, max(1, size.X*maxPixels/longest), max(1, size.Y*maxPixels/longest)))
		xdraw.ApproxBiLinear.Scale(small, small.Rect, img, img.Bounds(), xdraw.Src, nil)
		return pngBundle(small, fmt.Sprintf("[image, %d × %d, shown at %d × %d]", size.X, size.Y, small.Rect.Dx(), small.Rect.Dy()))
	}
	return pngBundle(img, text)
}

func pngBundle(img image.Image, text string) Bundle {
	var encoded bytes.Buffer
	// When a slider redraws a figure, encoding takes most of the time, so speed matters more than size.
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, img); err != nil {
		return Text(fmt.Sprintf("%s cannot be shown: %v", text, err))
	}
	return Bundle{Data: map[string]any{Plain: text, PNG: base64.StdEncoding.EncodeToString(encoded.Bytes())}}
}
