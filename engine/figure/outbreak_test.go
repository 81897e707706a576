package figure

import (
	"testing"

	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/outbreak"
	"hyperseed/engine/spread"
)

func TestOutbreakCurvesAreLegible(t *testing.T) {
	h, process := enginetest.Load(t, "davis"), spread.Contact{Beta: 0.05, Steps: 10}
	o := outbreak.Options{Baselines: true, Effort: 0.05, Runs: 200}
	protection := Protection(enginetest.Must(outbreak.Protect(t.Context(), h, process, 6, o)))
	detection := Detection(enginetest.Must(outbreak.Sentinels(t.Context(), h, process, 6, o)))
	reportFaults(t, "Protection", record(protection))
	reportFaults(t, "Detection", record(detection))
	if protection.X.Min != 0 || protection.X.Max != 6 || detection.Y.Label.Text != "Chance of detection" {
		t.Errorf("K runs from %v to %v, and the sentinels' axis is %q", protection.X.Min, protection.X.Max, detection.Y.Label.Text)
	}
}
