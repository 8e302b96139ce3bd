/** Measures of how well a model predicts. */
package dev.nadir.metrics;
