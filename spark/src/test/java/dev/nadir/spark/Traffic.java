package dev.nadir.spark;

import java.io.IOException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Counts one fit's jobs and bytes, by Spark's own metrics, as the partitions grow in number. */
final class Traffic extends SparkListener {
  private final AtomicLong jobs = new AtomicLong();
  private final AtomicLong shuffled = new AtomicLong();
  private final AtomicLong toDriver = new AtomicLong();

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    jobs.incrementAndGet();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd task) {
    shuffled.addAndGet(task.taskMetrics().shuffleWriteMetrics().bytesWritten());
    if (task.taskType().equals("ResultTask")) {
      toDriver.addAndGet(task.taskMetrics().resultSize());
    }
  }

  public static void main(String[] args) throws IOException, TimeoutException {
    try (SparkSession spark = Loopback.session("local[*]").getOrCreate()) {
      System.out.println("loss      partitions  rounds  jobs  MB shuffled  MB to driver");
      for (boolean logistic : new boolean[] {false, true}) {
        for (int partitions : new int[] {2, 8, 32, 128}) {
          measure(spark, Synthetic.named("correlated", logistic), partitions);
        }
      }
    }
  }

  private static void measure(SparkSession spark, Synthetic data, int partitions)
      throws TimeoutException {
    Dataset<Row> frame = data.frame(spark, partitions);
    Traffic traffic = new Traffic();
    spark.sparkContext().addSparkListener(traffic);
    FitSummary summary = data.estimator().setRegParam(MllibRace.LAMBDA).fit(frame).summary();
    spark.sparkContext().listenerBus().waitUntilEmpty();
    spark.sparkContext().removeSparkListener(traffic);
    System.out.printf(
        "%-9s %10d %7d %5d %12.2f %13.2f%n",
        data.logistic() ? "logistic" : "squared",
        partitions,
        summary.rounds(),
        traffic.jobs.get(),
        traffic.shuffled.get() / 1e6,
        traffic.toDriver.get() / 1e6);
  }
}
