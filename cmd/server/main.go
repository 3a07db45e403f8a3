// Command server serves Hookhold's API and, unless told not to, delivers. With no database URL it runs its own Postgres.
package main

import (
	"github.com/hookhold/hookhold/internal/app"
	"github.com/hookhold/hookhold/internal/app/config"
)

func main() { app.Main(config.Server) }
