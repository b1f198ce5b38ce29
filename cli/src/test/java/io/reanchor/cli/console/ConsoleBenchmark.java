package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.reanchor.cli.TestCluster;
import io.reanchor.console.ConsoleService;
import io.reanchor.console.http.Listener;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.schemas.Cluster;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Times the console and its page on a {@link LargeRegion}. It runs only when named: {@code -Dtest=ConsoleBenchmark}. */
@Tag(TestCluster.BROKER)
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class ConsoleBenchmark {
    private static final String PAN = """
            const map = document.querySelector(".map canvas");
            const frame = () => new Promise(requestAnimationFrame);
            (async () => {
              const start = performance.now();
              for (let i = 0; i < 40; i++) {
                map.dispatchEvent(new KeyboardEvent("keydown", {key: i % 2 ? "ArrowLeft" : "ArrowRight"}));
                await frame();
              }
              arguments[0](Math.round((performance.now() - start) / 40));
            })();""";

    private static final String FETCH = """
            (async () => {
              const times = [];
              for (let i = 0; i < 9; i++) {
                const start = performance.now();
                await (await fetch("api/v1/regions/large/%s")).json();
                times.push(Math.round(performance.now() - start));
              }
              arguments[0](times.sort((a, b) => a - b)[4]);
            })();""";

    @Test
    void aMillionSessionsInFiveThousandCells() throws IOException {
        Cluster cluster = TestCluster.withTopics(1);
        LargeRegion.write(cluster);
        long heap = heapMegabytes();
        long start = System.nanoTime();
        try (ConsoleService console = ConsoleService.start(cluster, Listener.local(), IngestRules.DEFAULT, null)) {
            await().atMost(Duration.ofMinutes(2)).until(console::ready);
            print("start and catch up, ms", (System.nanoTime() - start) / 1_000_000);
            print("heap, MB", heapMegabytes() - heap);
            try (Browser browser = new Browser()) {
                browser.open(console.url() + "/api/v1/access");
                time("open the overview, ms", () -> {
                    browser.open(console.url());
                    browser.sees(".figure", "Sessions", "1,000,000");
                });
                print("one frame of the map while it pans, ms", browser.run(PAN));
                browser.screenshot(Path.of("target", "large-region.png"));
                for (String path : List.of("load", "windows?limit=10080", "sessions", "sessions?search=0999999")) {
                    print("GET " + path + ", median ms", browser.run(FETCH.formatted(path)));
                }
                time("open a plan for the first time, ms", () -> {
                    browser.open(console.url() + "/#/large/plans/1");
                    browser.sees(".figure", "25,000 → 25,000");
                });
                assertThat(browser.errors()).isEmpty();
            }
        }
    }

    private static long heapMegabytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1_000_000;
    }

    private static void time(String what, Runnable step) {
        long start = System.nanoTime();
        step.run();
        print(what, (System.nanoTime() - start) / 1_000_000);
    }

    private static void print(String what, Object figure) {
        System.out.println(what + ": " + figure);
    }
}
