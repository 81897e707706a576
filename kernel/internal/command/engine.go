package command

// Engine holds the commands that drive the engine, for a kong root to embed.
type Engine struct{}
