/** The command that smooths a column. */
package dev.nadir.cli.denoise;
