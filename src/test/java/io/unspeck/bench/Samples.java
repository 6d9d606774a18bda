package io.unspeck.bench;

import io.unspeck.lab.Installation;
import io.unspeck.media.Fixture;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Rgb;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;

/** Makes the files in samples/, and the before-and-after picture in docs/. */
final class Samples {
    private Samples() {}

    static void write(Path home) throws IOException {
        Path clean = home.resolve("samples/clean.mkv");
        new Fixture(new Scene(512, 288, PixelLayout.YUV420).frames(50))
                .codec("libx264", "crf=10")
                .sound("mp2", "und")
                .write(clean);
        List<Picture> original = Clips.read(clean);
        new Fixture(Clips.damaged(original, "streaks:1%", "salt-pepper:3%"))
                .codec("libx264", "qp=0", "preset=veryslow")
                .sound("mp2", "und")
                .write(home.resolve("samples/noisy.mkv"));
        List<String[]> noises = List.of(
                Installation.SAMPLE_NOISE.toArray(String[]::new),
                new String[] {"camera:13", "mjpeg:3"},
                new String[] {"snow:0.3%", "film:3", "mjpeg:2"},
                new String[] {"mpeg2:20"});
        BufferedImage sheet = new BufferedImage(2 * 512, noises.size() * 288, BufferedImage.TYPE_INT_RGB);
        for (int row = 0; row < noises.size(); row++) {
            List<Picture> noisy = Clips.damaged(original.subList(0, 16), noises.get(row));
            List<Picture> pair = List.of(noisy.get(12), Clips.cleaned(noisy).get(12));
            for (int i = 0; i < sheet.getWidth() * 288; i++) {
                sheet.setRGB(
                        i % 1024, row * 288 + i / 1024, Rgb.at(pair.get(i % 1024 / 512), i % 512, i / 1024, false));
            }
        }
        ImageIO.write(sheet, "png", home.resolve("docs/before-after.png").toFile());
    }
}
