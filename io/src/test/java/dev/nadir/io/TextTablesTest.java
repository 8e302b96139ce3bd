package dev.nadir.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables as programs and people write them, beside the plain tables that they mean. */
class TextTablesTest {
  @TempDir Path folder;

  private void assertRead(String lines, String settings, String plain, String note) {
    Dataset data = TextFiles.write(folder, lines, settings).read();
    assertThat(TextFiles.show(data)).isEqualTo(plain);
    if (note != null) {
      assertThat(String.join("\n", data.notes())).contains(note);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      quoteCharacter = '`',
      textBlock =
          """
          `x y~1 101.5~2 102.5` ^  ^ x,y~1,101.5~2,102.5 ^
          `1 101.5~2 102.5` ^  ^ x1,x2~1,101.5~2,102.5 ^ read as data
          `   x      y~   1    5.5~  20     -6` ^  ^ x,y~1,5.5~20,-6 ^
          `x y~1,5 2,5~3,5 4` ^  ^ x,y~1.5,2.5~3.5,4 ^
          `x y~1\t5~2\t6` ^  ^ x,y~1,5~2,6 ^
          `x\t\ty~1\t5~22\t\t\t6` ^  ^ x,y~1,5~22,6 ^
          `Run seven of nine~x y~1 5~2 6 # odd` ^  ^ x,y~1,5~2,6 ^ title
          `t (s)   y~1 5~2 6` ^  ^ t (s),y~1,5~2,6 ^
          `town y~"New York" 5~Rome 6~Rome 7` ^  ^ town=New York,town=Rome,y~1,0,5~0,1,6~0,1,7 ^
          `sea level,y~1 250,5~2 500,6` ^  ^ sea level,y~1250,5~2500,6 ^
          `level~950~1 020~1 100` ^  ^ level~950~1020~1100 ^
          `x|y~1|5~2|6` ^  ^ x,y~1,5~2,6 ^
          `x|y~1,5|5~2,5|6` ^  ^ x,y~1.5,5~2.5,6 ^
          `| x | y |~|---|--:|~| 1 | 5 |~| 2 | 6 |` ^  ^ x,y~1,5~2,6 ^
          ` x | y~---+---~ 1 | 5~ 2 | 6` ^  ^ x,y~1,5~2,6 ^
          `a|b,5~a|b,6` ^  ^ x1=a|b,x2~1,5~1,6 ^
          `x;y~1;5` ^ separator=semicolon ^ x,y~1,5 ^
          `Station:,Kew~Date:,2024-01-05~a,b,y~1,2,5~2,4,6~3,3,3` ^  ^ a,b,y~1,2,5~2,4,6~3,3,3 ^ 2 title
          `x,y~1,5,~2,6,` ^  ^ x,y~1,5~2,6 ^
          `"x" "y"~"1" 7 5~"2" 8 6` ^  ^ x,y~7,5~8,6 ^ row name
          `"y"~"1" 101.5~"2" 102.5` ^  ^ y~101.5~102.5 ^ row name
          `x y~1 7 5~2 8 6` ^  ^ x,y~7,5~8,6 ^ row name
          `"x","y"~"Mazda RX4",7,5~"Fiat 128",8,6` ^  ^ x,y~7,5~8,6 ^ row name
          `x\ty~a\t7\t5~b\t8\t6` ^  ^ x,y~7,5~8,6 ^ row name
          `"g" "y"~"1" "a" 5~"2" "a" 6` ^  ^ g=a,y~1,5~1,6 ^ row name
          `Unnamed: 0.1,Unnamed: 0,x,z~0,0,7,5~1,1,8,6` ^  ^ x,z~7,5~8,6 ^ has no name
          `Unnamed: 0,x,y~0,7,5~1,8,6` ^ features=x ^ x,y~7,5~8,6 ^
          `Country,2019,2020~a,5,6~a,7,8` ^  ^ Country=a,2019,2020~1,5,6~1,7,8 ^ years
          `2019,2020,2021~5,6,7~7,8,9.5` ^  ^ 2019,2020,2021~5,6,7~7,8,9.5 ^ years
          `2019,2020,3~2018,2021,4` ^  ^ x1,x2,x3~2019,2020,3~2018,2021,4 ^ read as data
          `x,y~s,kg~1,5~2,6` ^  ^ x,y~1,5~2,6 ^ units
          `c,x,y~,[m/s],%~a,1,5~a,2,6` ^  ^ c=a,x,y~1,1,5~1,2,6 ^ units
          `x y~(s) (kg)~1 5~2 6` ^  ^ x,y~1,5~2,6 ^ units
          `a,x,y~ms,1,K~1,1,5~2,3,6` ^  ^ a,x,y~1,1,5~2,3,6 ^ units
          `+---+---+~| x | y |~+---+---+~| 1 | 5 |~| 2 | 6 |~+---+---+` ^  ^ x,y~1,5~2,6 ^
          `Study group\ty~Group 1\t79~Group 1\t74` ^  ^ Study group=Group 1,y~1,79~1,74 ^
          `age group,my y~18 to 24,3~18 to 24,4` ^  ^ age group=18 to 24,my y~1,3~1,4 ^
          `g~10 mg~20 mg~10 mg` ^ loss=logistic ^ g~0~1~0 ^
          `Results~g y~a 1~a 2` ^  ^ g=a,y~1,1~1,2 ^ title
          `d~1970-01-02 12:00~1970-01-03 06:00` ^  ^ d~1.5~2.25 ^
          `d t y~1970-01-02 10:00 5~1970-01-03 11:00 6` ^ ignore=t ^ d,y~1,5~2,6 ^
          `x,y~-,kg~1,5~2,6` ^  ^ x,y~1,5~2,6 ^ units
          `junk,1,2~x,y~1,5~7,7,7~2,6` ^ skip_lines=1 skip_lines=4 ^ x,y~1,5~2,6 ^
          """)
  void theLayoutIsFound(String lines, String settings, String plain, String note) {
    assertRead(lines, settings, plain, note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      quoteCharacter = '`',
      textBlock =
          """
          `# run 7, bench 2~x,y~1,5~2,6` ^  ^ x,y~1,5~2,6 ^
          `# from, "the lab" notes~~# more~x,y~1,5~2,6` ^  ^ x,y~1,5~2,6 ^
          `# run 7~#   x   y~# (s) (kg)~ 1 5~ 2 6` ^  ^ x,y~1,5~2,6 ^ comment on line 2
          `# x,y~1,5~2,6` ^  ^ x,y~1,5~2,6 ^ comment on line 1
          `# Columns: x y~1 5~2 6` ^  ^ x,y~1,5~2,6 ^
          `# x,y~1,5~2,6` ^ header=false ^ x1,x2~1,5~2,6 ^
          `#rank,2019,2020~1,3,5~2,4,6` ^  ^ rank,2019,2020~1,3,5~2,4,6 ^
          `#f00,3~red,7~red,1~#f00,4` ^  ^ x1=#f00,x1=red,x2~1,0,3~0,1,7~0,1,1~1,0,4 ^
          `#c,y~a,5~a,6` ^  ^ c=a,y~1,5~1,6 ^
          `# of rooms,y~1,5~2,6` ^  ^ # of rooms,y~1,5~2,6 ^
          `#,x,y~1,7,5~2,8,6` ^ ignore=# ^ x,y~7,5~8,6 ^
          `x,y~1,5~#9,9~# pause, again, twice~2,6` ^  ^ x,y~1,5~2,6 ^ 2 comment(s)
          `c,y~#f00,5~#00f,6~#f00,7` ^  ^ c=#00f,c=#f00,y~0,1,5~1,0,6~0,1,7 ^
          `c,y~red,5~#00f,6~red,7` ^  ^ c=#00f,c=red,y~0,1,5~1,0,6~0,1,7 ^
          `x,y~1,5~#N/A,9~2,6` ^ missing=drop ^ x,y~1,5~2,6 ^ dropped 1
          `n,x,y~"two~lines, 2",1,5~b,2,6` ^ ignore=n ^ x,y~1,5~2,6 ^
          `y,n~5,"12 High St~Kew, Surrey"~6,b` ^ ignore=n ^ y~5~6 ^
          `n\tx\ty~"big\t1\t5~tv 32"\t2\t6` ^ ignore=n quotes=false ^ x,y~1,5~2,6 ^
          `n,x,y~"a,1,5~b",2,6` ^ ignore=n quotes=true ^ x,y~2,6 ^
          """)
  void commentsAndQuotesLoseNoRow(String lines, String settings, String plain, String note) {
    assertRead(lines, settings, plain, note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      quoteCharacter = '`',
      textBlock =
          """
          `x,y~$1.50,-$2~$-3,($4.25)~"$1,200",$ -` ^  ^ x,y~1.5,-2~-3,-4.25~1200,0 ^ parentheses
          `x;y~1.234,50 €;5 EUR~-2 €;EUR 6` ^  ^ x,y~1234.5,5~-2,6 ^
          `x;y~R$ 1,5;5-~R$ (2);(6)` ^  ^ x,y~1.5,-5~-2,-6 ^
          `x,y~"₹12,34,567.50",1~5,2` ^  ^ x,y~1234567.5,1~5,2 ^
          `x,y~20%,1~-2.5 %,2~0,3~(5%),4` ^  ^ x,y~0.2,1~-0.025,2~0,3~-0.05,4 ^ 20% is read as 0.2
          `x;y~12,5%;1~3‰;2` ^ ignore=x ^ y~1~2 ^
          `c,y~CAD1,1~Nat,2` ^  ^ c=CAD1,c=Nat,y~1,0,1~0,1,2 ^
          `a,b,y~01-02-1970,01/25/1970,1` ^  ^ a,b,y~1,24,1 ^ DateOrder.MDY
          `d,y~01.05.1970,1~01.19.1970,2` ^  ^ d,y~4,1~18,2 ^ DateOrder.MDY
          `y~1~~2` ^  ^ y~1~2 ^ the first is on line 3
          `c,y~A1,1~A1,2~B-2,3` ^  ^ c=A1,c=B-2,y~1,0,1~1,0,2~0,1,3 ^
          `x,y~20%,1~20%,2` ^ categorical=x ^ x=20%,y~1,1~1,2 ^
          `d,y~1970-01-11,1~1970-01-11T12:00:00Z,2~1970/2/1 06:00,3` ^  ^ d,y~10,1~10.5,2~31.25,3 ^ days since 1970
          `d,y~2000-03-01 00:00:00+06:00,1~1969-12-31,2` ^  ^ d,y~11016.75,1~-1,2 ^
          `d,y~02/01/1970,1~13/01/1970,2` ^  ^ d,y~1,1~12,2 ^
          `d,y~2/1/70,1~1/13/70 6:00 PM,2` ^  ^ d,y~31,1~12.75,2 ^
          `d,y~02/01/1970,1` ^ dates=mdy ^ d,y~31,1 ^
          `d;y~02.01.1970;1~03.01.1970;2` ^  ^ d,y~1,1~2,2 ^
          `d,y~2 Jan 1970,1~"Feb 1, 1970",2~03-JAN-70,3~"Thu, 1 January 1970",4` ^  ^ d,y~1,1~31,2~2,3~0,4 ^
          `d,y~1970-02,1~March 1970,2~1970Q2,3~Q1 1971,4` ^  ^ d,y~31,1~59,2~90,3~365,4 ^
          `1970-01-02,5~1970-01-03,6` ^  ^ x1,x2~1,5~2,6 ^ read as data
          `v,y~1.2.3,1~1.2.3,2` ^  ^ v=1.2.3,y~1,1~1,2 ^
          `x,y~None,1~2,<NA>~\\N,3~-,4~.,5~6,n.a.~7,8~9,9` ^ missing=drop ^ x,y~7,8~9,9 ^ dropped 6
          `x,y~-999.0,1~2,n.d.~7,8` ^ missing=drop na=-999 na=N.D. ^ x,y~7,8 ^
          `x,y~5%,1~-999,2` ^ missing=drop na=-999 ^ x,y~0.05,1 ^
          `c,y~None,1~Two,2~None,3` ^  ^ c=None,c=Two,y~1,0,1~0,1,2~1,0,3 ^
          `c,y~EU,1~NA,2~EU,3` ^ missing=drop ^ c=EU,y~1,1~1,3 ^ keep it with categorical("c")
          `x,y~1,NA~2,EU` ^ loss=logistic target=y categorical=y ^ x,y~1,1~2,0 ^
          `x,y~1,None~2,0~3,1` ^ loss=logistic missing=drop ^ x,y~2,0~3,1 ^
          `CustomerId,y~17,1~4,2~9,3` ^  ^ CustomerId,y~17,1~4,2~9,3 ^ looks like an identifier
          """)
  void cellsMeanWhatTheyShow(String lines, String settings, String plain, String note) {
    assertRead(lines, settings, plain, note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      quoteCharacter = '`',
      textBlock =
          """
          1 kg ^ 2.5 kg ^ 30 kg ^  ^ true
          $1.5M ^ -$20K ^ $3B ^  ^ true
          '1 ^ '2 ^ '3 ^  ^ true
          1 kg ^ 2.5 kg ^ 30 kg ^ categorical=x ^ false
          4G ^ 5G ^ 5G ^  ^ false
          10-19 ^ 20-29 ^ 30-39 ^  ^ false
          A1 ^ A2 ^ A3 ^  ^ false
          """)
  void levelsThatLookLikeQuantitiesAreWarnedOf(
      String a, String b, String c, String settings, boolean warned) {
    String lines = "x,y~%s,1~%s,2~%s,3~%s,4".formatted(a, b, c, a);
    assertThat(TextFiles.write(folder, lines, settings).read().notes())
        .filteredOn(note -> note.contains("looks like quantities"))
        .hasSize(warned ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      quoteCharacter = '`',
      textBlock =
          """
          `n,x,y~a,1,5~b,3,6~Total,4,11` ^ ignore=n ^ x,y~1,5~3,6 ^ 1 row(s) of totals
          `x,y~1,5~3,6~TOTAL:,11` ^  ^ x,y~1,5~3,6 ^ totals
          `n,x,y~a,$1,5%~a,$3,6%~Grand Total,$4,` ^  ^ n=a,x,y~1,1,0.05~1,3,0.06 ^ totals
          `n,y~a,1~a,3~a Total,4~b,5~b,7~b Total,12~Grand Total,16` ^ ignore=n ^ y~1~3~5~7 ^ 3 row(s)
          `n,y~a,1~a,3~a Total,4~b,5~b Total,5~Total,9` ^ ignore=n ^ y~1~3~5 ^ 3 row(s)
          `n,y~total,1~partial,3~total,4~total,8` ^ ignore=n ^ y~1~3~4~8 ^
          `n,x,y~a,1,5~b,3,6~Total,4,11` ^ ignore=n keep_totals=true ^ x,y~1,5~3,6~4,11 ^
          `a,b,c,n,y~1,1,1,p,5~2,2,3,q,6~3,3,4,Total,11~1.5,1.5,2,Mean,5.5` ^ features=a ^ a,y~1,5~2,6 ^ 2 row(s)
          `n,x,y~p,61,0~p,55,1~Total,70,1~p,48,1~Total,66,0` ^ ignore=n ^ x,y~61,0~55,1~70,1~48,1~66,0 ^ do not add up
          `a,b,n,y~20,1,p,3~20,1,q,4~20,1,Total,7~20,2,p,5~20,2,q,4~20,2,Total,9` ^ ignore=n ^ a,b,y~20,1,3~20,1,4~20,2,5~20,2,4 ^ 2 row(s)
          `n,x,y~N,1,3~N total,1,3~S,3,5~S,2,2~S total,5,7~Grand total,6,10` ^ ignore=n ^ x,y~1,3~3,5~2,2 ^ 3 row(s)
          `n,x,y~a,2.5,30~b,3.1,45~Paste Total,4.2,75~c,1,1~d,2,2` ^ ignore=n ^ x,y~2.5,30~3.1,45~4.2,75~1,1~2,2 ^
          `n,y~a,1~b,3~c,7~All,11` ^ ignore=n ^ y~1~3~7 ^ totals
          `n,y~a,1~b,3~c,7~All,5` ^ ignore=n ^ y~1~3~7~5 ^
          `x,y~1,2~2,4~3,6` ^  ^ x,y~1,2~2,4~3,6 ^
          `x,y~0,0~1,0~0,1~0,0~1,1` ^  ^ x,y~0,0~1,0~0,1~0,0~1,1 ^
          """)
  void totalsAreToldFromData(String lines, String settings, String plain, String note) {
    assertRead(lines, settings, plain, note);
  }
}
