/** The flags that say how to read a data file, and the wording of its problems as flags. */
package dev.nadir.cli.data;
