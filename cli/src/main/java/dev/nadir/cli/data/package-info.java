/** Reads users' data files. */
package dev.nadir.cli.data;
