/** The {@code generate} command. */
package dev.nadir.cli.generate;
