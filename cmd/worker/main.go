// Command worker only delivers. Any number can run beside any number of servers.
package main

import (
	"github.com/hookhold/hookhold/internal/app"
	"github.com/hookhold/hookhold/internal/app/config"
)

func main() { app.Main(config.Worker) }
