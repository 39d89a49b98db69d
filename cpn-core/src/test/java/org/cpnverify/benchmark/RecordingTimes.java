package org.cpnverify.benchmark;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.cpnverify.testing.Model;
import org.cpnverify.testing.Recording;
import org.cpnverify.testing.UndecidedException;

/** How long it takes to check what four threads have done to the JDK's own classes. */
final class RecordingTimes {
  private static final int THREADS = 4;
  private static final int FEWER = 100_000;
  private static final int MORE = 10 * FEWER;

  /** A class of the JDK, with its net and the calls that each thread makes. */
  enum Subject {
    SEMAPHORE("`Semaphore`, with hidden steps") {
      @Override
      Model model() {
        return load("Semaphore").with("limit", 2).tokens("idle", THREADS).hide("look", "retry");
      }

      @Override
      Recording.Body calls(int each) {
        Semaphore permits = new Semaphore(2);
        return thread -> {
          for (int i = 0; i < each / 2; i++) {
            if (i % 2 == 0 || !thread.attempt("acquire", permits::tryAcquire)) {
              thread.step("acquire", permits::acquire);
            }
            thread.step("release", permits::release);
          }
        };
      }
    },
    LOCK("`ReentrantReadWriteLock`, each thread with its own token") {
      @Override
      Model model() {
        return load("ReadWriteLock").tokens("idle", THREADS).callers("idle");
      }

      @Override
      Recording.Body calls(int each) {
        ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
        return thread -> {
          for (int i = 0; i < each / 2; i++) {
            String kind = (i + thread.index()) % 3 == 0 ? "Write" : "Read";
            Lock half = kind.equals("Write") ? lock.writeLock() : lock.readLock();
            thread.step("lock" + kind, half::lock);
            thread.step("unlock" + kind, half::unlock);
          }
        };
      }
    },
    QUEUE("`ArrayBlockingQueue`, whose markings never repeat") {
      @Override
      Model model() {
        return load("BoundedQueue").with("capacity", 3).timeout(Duration.ofMinutes(5));
      }

      @Override
      Recording.Body calls(int each) {
        BlockingQueue<Integer> queue = new ArrayBlockingQueue<>(3);
        return thread -> {
          for (int i = 0; i < each; i++) {
            int item = THREADS * i + thread.index();
            if (thread.index() % 2 == 0) {
              thread.with("item.value", item).step("put", () -> queue.put(item));
            } else {
              thread.call("take", "item.value", queue::take);
            }
          }
        };
      }
    };

    private final String title;

    Subject(String title) {
      this.title = title;
    }

    abstract Model model();

    abstract Recording.Body calls(int each);

    private static Model load(String net) {
      return Model.load(Path.of("../examples/src/main/cpn"), net);
    }

    /** Records at least so many calls, and returns the seconds that checking them takes. */
    double check(Model model, int calls) {
      Recording recording = model.record();
      recording.threads(THREADS, calls(calls / THREADS));
      long start = System.nanoTime();
      recording.close();
      return Times.since(start);
    }
  }

  private RecordingTimes() {}

  /** Prints the checking time of one recording, which is this JVM's first. */
  public static void main(String[] arguments) {
    Subject subject = Subject.valueOf(arguments[0]);
    System.out.println(subject.check(subject.model(), Integer.parseInt(arguments[1])));
  }

  static void print(int repeats, PrintStream out) throws IOException, InterruptedException {
    Table table =
        new Table(
            out,
            "Checking a recording",
            List.of("class", "100,000 calls", "range", "1,000,000 calls", "ratio"));
    for (Subject subject : Subject.values()) {
      Times fewer = new Times();
      Times more = new Times();
      for (int i = 0; i < repeats; i++) {
        fewer.add(inFreshJvm(subject, FEWER));
        more.add(inFreshJvm(subject, MORE));
      }
      table.row(
          subject.title,
          Table.seconds(fewer.median()),
          fewer.range(),
          Table.seconds(more.median()),
          Table.ratio(more.median() / fewer.median()));
    }
  }

  static void printFalseAlarms(PrintStream out) {
    Table table =
        new Table(
            out, "False alarms", List.of("class", "recordings of 8,000 calls", "false alarms"));
    for (Subject subject : Subject.values()) {
      Model model = subject.model();
      int recordings = 200;
      int alarms = 0;
      for (int i = 0; i < recordings; i++) {
        try {
          subject.check(model, 8000);
        } catch (AssertionError | UndecidedException alarm) {
          System.err.println(alarm.getMessage());
          alarms++;
        }
      }
      table.row(subject.title, String.valueOf(recordings), String.valueOf(alarms));
    }
  }

  private static double inFreshJvm(Subject subject, int calls)
      throws IOException, InterruptedException {
    ProcessBuilder command =
        Execution.java(RecordingTimes.class, List.of(subject.name(), String.valueOf(calls)));
    return Double.parseDouble(Execution.of(command, Execution.PATIENCE).orThrow().output().strip());
  }
}
