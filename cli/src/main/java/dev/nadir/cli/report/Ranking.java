package dev.nadir.cli.report;

import java.util.List;
import java.util.Map;

/** Named values, drawn in order as horizontal bars to either side of zero. */
public record Ranking(String title, List<Map.Entry<String, Double>> bars, String caption)
    implements Figure {}
