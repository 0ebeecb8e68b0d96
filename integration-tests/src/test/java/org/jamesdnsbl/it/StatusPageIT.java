package org.jamesdnsbl.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jamesdnsbl.harness.MailClient;
import org.jamesdnsbl.harness.MailLab;
import org.jamesdnsbl.harness.Messages;
import org.jamesdnsbl.harness.Programs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The page in headless Chromium, by keyboard alone. It leaves its screenshots in {@code target}. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StatusPageIT {
    @RegisterExtension
    static final MailLab LAB = AdminLab.create();

    private static ChromeDriver browser;

    @BeforeAll
    static void openBrowser() {
        LAB.rcpt("127.8.0.1", "offers@pest.example", "bob@shop.example");
        AdminLab.fill(LAB, MailLab.SENDER, "Our spring catalogue");
        send(
                "bounce-4711@mail.bulk.example",
                "Petra Quill <petra@quill-and-daughters.example>",
                "Invoice 4711 for March",
                "",
                "accounts@shop.example");
        send("jo@example.org", "Jo Marsh <jo@example.org>", "Minutes of the meeting", "", "secretary@club.example");
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.find("chromium", "chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Programs.find("chromedriver", "chromium-driver")))
                        .build(),
                options);
    }

    @AfterAll
    static void closeBrowser() {
        browser.quit();
    }

    private static void send(String sender, String from, String subject, String html, String... recipients) {
        byte[] message = Messages.raw("From: " + from + "\nSubject: " + subject
                + "\nContent-Type: text/html\n\n<p>Dear all,</p>" + html + "\n");
        try (MailClient smtp = LAB.client()) {
            assertThat(smtp.send(sender, message, recipients)).startsWith("250");
        }
    }

    private static void logIn(String token, int width, int height) {
        screen(width, height);
        browser.get(AdminLab.url(LAB, "/dnsbl/"));
        browser.executeScript("sessionStorage.clear()");
        browser.navigate().refresh();
        await().until(() -> browser.findElement(By.id("token")).isDisplayed());
        type(token, Keys.ENTER);
        shows("#find-rows", "@");
    }

    private static void type(CharSequence... keys) {
        browser.switchTo().activeElement().sendKeys(keys);
    }

    private static void screen(int width, int height) {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    private static String text(String selector) {
        return (String) browser.executeScript("return document.querySelector(arguments[0])?.innerText ?? ''", selector);
    }

    private static void shows(String selector, String... texts) {
        await().pollDelay(Duration.ZERO)
                .untilAsserted(() -> assertThat(text(selector)).contains(texts));
    }

    private static void press(String selector) {
        await().pollDelay(Duration.ZERO)
                .until(() -> !browser.findElements(By.cssSelector(selector)).isEmpty());
        browser.findElement(By.cssSelector(selector)).sendKeys(Keys.ENTER);
    }

    private static int count(String selector) {
        return browser.findElements(By.cssSelector(selector)).size();
    }

    private static void screenshot(String name) throws IOException {
        assertThat(browser.executeScript("return document.documentElement.scrollWidth <= innerWidth"))
                .as(name + " fits")
                .isEqualTo(true);
        Files.write(Path.of("target", name + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    }

    @Test
    @Order(1)
    void theOperatorSeesWhereEachRecipientsMailIsAndWhy() throws Exception {
        await().until(() ->
                AdminLab.get(LAB, "/dnsbl/history?q=quill&state=delivered").contains("accounts@")
                        && AdminLab.get(LAB, "/dnsbl/history?q=minutes").contains("secretary@"));
        logIn(AdminLab.token(LAB), 1280, 900);
        assertThat(browser.findElements(By.cssSelector("#find-rows summary .tag")).stream()
                        .map(WebElement::getText))
                .containsExactly("waiting", "delivered", "waiting", "held", "refused", "refused");
        press("#find-rows details:has(.held) summary");
        shows("#find-rows .timeline", "too many unknown HTML tags", "dnsbl.conf:7");
        screenshot("status-page");

        browser.findElement(By.id("search")).sendKeys("pest.example", Keys.ENTER);
        await().until(() -> count("#find-rows details") == 1);
        press("#find-rows summary");
        press("#find-rows .actions a");
        shows("[data-view=explain]", "550 5.7.1 no such user", "dnsbl.conf:6", "does not judge content");
        screenshot("status-page-explain");

        press("nav a[href='#server']");
        shows("#list-rows", "spam", "ok");
        shows("#tree", "customers.shop", "lists: spam");
        shows("#totals", "reject 3");
        screenshot("status-page-server");

        press("nav a[href='#customers']");
        shows("#customers-rows", "customers.club", "club.example");
        screenshot("status-page-customers");
        press("a[aria-label='2 waiting for customers.club']");
        shows("#waiting-rows", "Minutes of the meeting");
        press("#destinations summary");
        screenshot("status-page-waiting");
        press("#waiting-rows button[aria-label^='Delete Minutes']");
        shows("#confirm", "secretary@club.example");
        type(Keys.TAB);
        type(Keys.ENTER);
        shows("#waiting-rows", "Deleted.");
        await().untilAsserted(() ->
                assertThat(AdminLab.get(LAB, "/dnsbl/history?q=minutes")).contains("deleted by web:operator"));
    }

    @Test
    @Order(2)
    void aCustomerReadsAndReleasesItsOwnMailOnAPhone(@TempDir Path downloads) throws IOException {
        logIn(LAB.cli("token", "add", "customers.shop").orFail().out().strip(), 360, 900);
        assertThat(text("body"))
                .contains("for customers.shop", "sales@")
                .doesNotContain("club.example", "Customers", "Explain");
        screenshot("status-page-phone");
        press("nav a[href='#held']");
        shows("#held-rows", "Our spring catalogue");
        assertThat(text("#held-rows")).doesNotContain("Delete", "eve@");
        screenshot("status-page-phone-held");
        press("#held-rows button[aria-label^='Read']");
        shows("#reader", "Our spring catalogue");
        type(Keys.ESCAPE);
        browser.executeCdpCommand(
                "Page.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", downloads.toString()));
        press("#held-rows button[aria-label^='Download']");
        await().untilAsserted(() -> assertThat(downloads).isDirectoryContaining("glob:**.eml"));
        press("#held-rows button[aria-label^='Release']");
        LAB.primary("shop").await("sales@shop.example");
        shows("#held-rows .result", "Released. Now delivered.", "250");
        press("#leave");
        assertThat(browser.getPageSource()).doesNotContain("sales@");
    }

    @Test
    @Order(3)
    void hostileTextStaysTextAndNothingIsLoadedFromOutside() throws IOException {
        send(
                AdminLab.HOSTILE_SENDER,
                "\"<i>" + "W".repeat(80) + "\" <a@b.example>",
                AdminLab.HOSTILE_SUBJECT,
                "<img src=http://127.0.0.1:9/x>&lt;img src=x&gt; <a href='http://evil.example/'>your bank</a>",
                "eve@club.example");
        await().until(() -> AdminLab.get(LAB, "/dnsbl/history?q=bold").contains("eve@"));
        logIn(AdminLab.token(LAB), 360, 900);
        shows("#find-rows", AdminLab.HOSTILE_SENDER, AdminLab.HOSTILE_SUBJECT);
        press("#find-rows summary");
        press("#find-rows button[aria-label^='Read']");
        shows("#reader", AdminLab.HOSTILE_SUBJECT, "<img src=x>", "your bank <http://evil.example/>");
        screenshot("status-page-phone-reader");
        type(Keys.ESCAPE);
        screenshot("status-page-phone-hostile");
        assertThat(count(":is(main, dialog) :is(img, script, b, i)")).isZero();
        assertThat((List<?>) browser.executeScript(
                        "return performance.getEntriesByType('resource').map(entry => entry.name)"))
                .isNotEmpty()
                .allMatch(url -> url.toString().startsWith(AdminLab.url(LAB, "/dnsbl/")));
    }

    @Test
    @Order(4)
    void longListsArePagedAndADestinationCanBeTriedAtOnce() throws IOException {
        for (int i = 0; i < 55; i++) {
            send(MailLab.SENDER, MailLab.SENDER, "bulk number" + i, "", "eve@club.example");
        }
        await().until(() -> AdminLab.get(LAB, "/dnsbl/history?q=number54").contains("waiting for"));
        logIn(AdminLab.token(LAB), 1280, 900);
        press("nav a[href='#waiting']");
        shows("#waiting-rows", "number54");
        assertThat(count("#waiting-rows article")).isEqualTo(50);
        press("#waiting-rows .more");
        shows("#waiting-rows", "number0");
        assertThat(browser.switchTo().activeElement().getAccessibleName()).startsWith("Read bulk number4 ");

        LAB.primary("club").resume();
        press("#destinations summary");
        press("button[aria-label^='Flush']");
        await().until(() -> LAB.primary("club").received("eve@club.example").size() >= 56);
    }
}
