package io.unspeck.preview;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.Job;
import io.unspeck.api.model.Planes;
import io.unspeck.cli.Cli;
import io.unspeck.lab.Installation;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Uses the pages as a person does, and leaves screenshots in target/screenshots. */
final class BrowserTest {
    /** The mean step between neighbouring pixels in the sky on the right, which impulses make large. */
    private static final String ROUGHNESS = """
        const canvas = document.getElementById("picture");
        const row = canvas.getContext("2d").getImageData(0.55 * canvas.width, 0.1 * canvas.height, 0.25 * canvas.width, 6).data;
        return row.reduce((sum, value, i) => sum + (i < 4 ? 0 : Math.abs(value - row[i - 4])), 0) / row.length;
        """;

    @TempDir
    Path folder;

    private ChromeDriver browser;

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(place -> new File(place, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow();
    }

    @BeforeEach
    void open() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-quic")
                .setExperimentalOption("prefs", Map.of("download.default_directory", folder.toString()));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
        resize(1280, 830);
    }

    @AfterEach
    void close() {
        browser.quit();
    }

    private void resize(int width, int height) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    private double number(String script) {
        return ((Number) browser.executeScript(script)).doubleValue();
    }

    private WebElement find(String selector) {
        return browser.findElement(By.cssSelector(selector));
    }

    private void awaitFrame(int number) throws Exception {
        Cli.await(() -> number("return +document.getElementById('frame').textContent || 0") > number);
    }

    private void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Installation.home().resolve("target/screenshots"))
                        .resolve(name + ".png"),
                browser.getScreenshotAs(OutputType.BYTES));
    }

    private void assertFitsAPhoneAndLoadsNothingElse(String name) throws IOException {
        resize(380, 1400);
        screenshot(name + "-phone");
        assertThat(number("return document.documentElement.scrollWidth")).isLessThanOrEqualTo(380);
        assertThat(
                        number(
                                "return performance.getEntriesByType('resource').filter(r => !r.name.startsWith(location.href)).length"))
                .isZero();
    }

    @Test
    void framesAdvanceAndTheControlsTakeEffect() throws Exception {
        // Roughness is measured along rows, where the sample's usual tape noise is smooth.
        List<String> noise = List.of("gaussian:5", "streaks:1%", "random:8%");
        try (RunningPreview preview =
                new RunningPreview(Job.from(Installation.sample()).simulate(noise, Planes.LUMA, 1))) {
            browser.get(preview.page().toString());
            awaitFrame(170);
            screenshot("preview");
            double cleaned = number(ROUGHNESS);
            find("[name=filter]").sendKeys("none");
            Cli.await(() -> number(ROUGHNESS) > 3 * cleaned + 2
                    && find("#command").getText().contains("--filter none"));
            find("[name=filter]").sendKeys(Keys.HOME);
            Cli.await(() -> number(ROUGHNESS) < 2 * cleaned + 1
                    && find("#command").getText().contains("--filter auto"));

            find("#divider").sendKeys(Keys.ARROW_LEFT, "p", "m", "s");
            assertThat(find("#divider").getDomAttribute("aria-valuenow")).isEqualTo("45");
            String paused = find("#frame").getText();
            Cli.await(() -> Files.exists(folder.resolve("unspeck-" + paused + ".png"))
                    && find("#status").getText().equals("Paused"));
            find("#zoom").sendKeys("4");
            screenshot("mask");
            assertThat(find("#frame").getText()).isEqualTo(paused);
            assertFitsAPhoneAndLoadsNothingElse("preview");
        }
    }

    @Test
    void theReportsShowTheirChartsAndTheSliderMoves() throws Exception {
        Cli.succeed("demo", "-o", folder);
        Cli.succeed(
                "evaluate",
                Installation.sample(),
                "--frames",
                3,
                "--noise",
                "salt-pepper:10%,40%,70%",
                "random:10%,30%",
                "--report",
                folder.resolve("evaluation.html"));
        for (String name : List.of("report", "evaluation")) {
            resize(1280, 1700);
            browser.get(folder.resolve(name + ".html").toUri().toString());
            screenshot(name);
            assertThat(browser.findElements(By.cssSelector("svg path.line"))).hasSizeGreaterThan(5);
            String before = find("img.before").getCssValue("clip-path");
            find("input[type=range]").sendKeys(Keys.END);
            assertThat(find("img.before").getCssValue("clip-path")).isNotEqualTo(before);
            assertFitsAPhoneAndLoadsNothingElse(name);
        }
    }
}
