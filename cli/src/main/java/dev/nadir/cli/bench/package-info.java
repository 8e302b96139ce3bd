/** The {@code bench} command. */
package dev.nadir.cli.bench;
