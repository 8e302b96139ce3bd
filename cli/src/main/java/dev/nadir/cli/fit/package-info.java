/** The {@code fit} command. */
package dev.nadir.cli.fit;
