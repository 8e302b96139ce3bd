/** What every solver shares: options, budgets, progress, and the result. */
package dev.nadir.solve;
