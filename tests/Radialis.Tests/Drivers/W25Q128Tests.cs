using CsCheck;
using Radialis.Drivers;
using Radialis.Simulator;
using Radialis.Simulator.Chips;

namespace Radialis.Tests.Drivers;

public class W25Q128Tests
{
    [Fact]
    public void Checking_a_page_by_words_agrees_with_checking_it_by_bytes() =>
        Gen
            .Byte.Array[W25Q128.PageBytes]
            .Check(
                written =>
                {
                    var clock = new VirtualClock();
                    var chip = new W25Q128Model(clock);
                    var driver = new W25Q128(chip);
                    driver.StartProgram(page: 0, written);
                    clock.Spend(10_000);
                    Assert.False(driver.IsBusy());
                    bool HoldsEveryByte() => chip.At(0)[..W25Q128.PageBytes].SequenceEqual(written);

                    Assert.Equal((true, true), (HoldsEveryByte(), driver.Holds(page: 0)));
                    for (int at = 0; at < written.Length; at++)
                    {
                        byte flippedBit = (byte)(1 << (written[at] % 8));
                        chip.At(0)[at] ^= flippedBit;
                        Assert.Equal((false, false), (HoldsEveryByte(), driver.Holds(page: 0)));
                        chip.At(0)[at] ^= flippedBit;
                    }
                },
                cases: 5
            );
}
