/** What all commands share: common flags, the terminal, and the printing of results. */
package dev.nadir.cli.shell;
