/** The {@code backends} command. */
package dev.nadir.cli.backends;
