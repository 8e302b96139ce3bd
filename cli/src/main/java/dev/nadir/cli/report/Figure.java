package dev.nadir.cli.report;

/** A picture in a report. */
public sealed interface Figure permits Chart, Ranking {}
