// Package displaymode holds the settings that a user makes through package display, and that package frontend follows.
package displaymode

import "sync/atomic"

// Projector says whether figures are drawn for a projector.
var Projector atomic.Bool
