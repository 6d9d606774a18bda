package io.unspeck.parts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.unspeck.media.Ffmpeg;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;

/** Names the code that makes the pictures. Two builds of one version number can differ, so it has their checksum too. */
final class ReleaseFingerprint {
    static final String NAME =
            requireNonNullElse(ReleaseFingerprint.class.getPackage().getImplementationVersion(), "unpackaged") + " "
                    + checksumOfTheCode() + ", FFmpeg " + Ffmpeg.version();

    private ReleaseFingerprint() {}

    private static String checksumOfTheCode() {
        CodeSource source = ReleaseFingerprint.class.getProtectionDomain().getCodeSource();
        try {
            Path place = source == null ? null : Path.of(source.getLocation().toURI());
            if (place == null) {
                return "unknown";
            }
            Map<String, Long> checksums = Files.isDirectory(place) ? inFolder(place) : inJar(place);
            // The build with the Spark job differs only in its command line, and must share work with the plain one.
            checksums.keySet().removeIf(name -> !name.matches("io/unspeck/(?!cli/).*[^/]"));
            return Long.toHexString(checksumOf(checksums.toString().getBytes(UTF_8)));
        } catch (IOException | URISyntaxException | RuntimeException packedInAnotherWay) {
            return "unknown";
        }
    }

    private static Map<String, Long> inJar(Path jar) throws IOException {
        Map<String, Long> checksums = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            zip.stream().forEach(entry -> checksums.put(entry.getName(), entry.getCrc()));
        }
        return checksums;
    }

    private static Map<String, Long> inFolder(Path folder) throws IOException {
        Map<String, Long> checksums = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                checksums.put(
                        folder.relativize(file).toString().replace(File.separatorChar, '/'),
                        checksumOf(Files.readAllBytes(file)));
            }
        }
        return checksums;
    }

    private static long checksumOf(byte[] bytes) {
        CRC32 checksum = new CRC32();
        checksum.update(bytes);
        return checksum.getValue();
    }
}
