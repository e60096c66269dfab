#!/usr/bin/env node
// A service runs the same modules here as in its container. Every other command starts sooner from the bundle.
await import(process.argv[2] === "serve" ? "./program.js" : "../bundle/program.js");
