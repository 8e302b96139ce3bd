/** The {@code predict} command. */
package dev.nadir.cli.predict;
