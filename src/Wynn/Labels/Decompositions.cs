using System.Text;

namespace Wynn.Labels;

/// <summary>
/// Takes characters apart as Unicode's form KD does, which .NET cannot do without ICU. The tables are from the Unicode
/// Character Database 14.0.0: the canonical mappings of the basic plane but for ideographs, and the compatibility
/// mappings of Latin letters, punctuation, ligatures and kana.
/// </summary>
internal static class Decompositions
{
    // For each mark, pairs of a character and what is left of it without the mark.
    private static readonly (char Mark, string Pairs)[] Marked =
    [
        (
            '\u0300',
            "ÀAÈEÌIÒOÙUàaèeìiòoùuǛÜǜüǸNǹnЀЕЍИѐеѝиḔĒḕēṐŌṑōẀWẁwẦÂầâẰĂằăỀÊềêỒÔồôỜƠờơỪƯừưỲYỳyἂἀἃἁἊἈἋἉἒἐἓἑἚἘἛἙἢἠἣἡἪἨἫἩ"
                + "ἲἰἳἱἺἸἻἹὂὀὃὁὊὈὋὉὒὐὓὑὛὙὢὠὣὡὪὨὫὩὰαὲεὴηὶιὸοὺυὼωᾺΑῈΕῊΗ῍᾿ῒϊῚΙ῝῾ῢϋῪΥ῭¨ῸΟῺΩ"
        ),
        (
            '\u0301',
            "ÁAÉEÍIÓOÚUÝYáaéeíióoúuýyĆCćcĹLĺlŃNńnŔRŕrŚSśsŹZźzǗÜǘüǴGǵgǺÅǻåǼÆǽæǾØǿø\u0344\u0308΅¨ΆΑΈΕΉΗΊΙΌΟΎΥΏΩΐϊάα"
                + "έεήηίιΰϋόούυώωϓϒЃГЌКѓгќкḈÇḉçḖĒḗēḮÏḯïḰKḱkḾMḿmṌÕṍõṒŌṓōṔPṕpṸŨṹũẂWẃwẤÂấâẮĂắăẾÊếêỐÔốôỚƠớơỨƯứưἄἀἅἁἌἈἍἉἔἐἕἑ"
                + "ἜἘἝἙἤἠἥἡἬἨἭἩἴἰἵἱἼἸἽἹὄὀὅὁὌὈὍὉὔὐὕὑὝὙὤὠὥὡὬὨὭὩ῎᾿῞῾"
        ),
        ('\u0302', "ÂAÊEÎIÔOÛUâaêeîiôoûuĈCĉcĜGĝgĤHĥhĴJĵjŜSŝsŴWŵwŶYŷyẐZẑzẬẠậạỆẸệẹỘỌộọ"),
        ('\u0303', "ÃAÑNÕOãañnõoĨIĩiŨUũuṼVṽvẪÂẫâẴĂẵăẼEẽeỄÊễêỖÔỗôỠƠỡơỮƯữưỸYỹy"),
        ('\u0304', "ĀAāaĒEēeĪIīiŌOōoŪUūuǕÜǖüǞÄǟäǠȦǡȧǢÆǣæǬǪǭǫȪÖȫöȬÕȭõȰȮȱȯȲYȳyӢИӣиӮУӯуḠGḡgḸḶḹḷṜṚṝṛᾱαᾹΑῑιῙΙῡυῩΥ"),
        ('\u0306', "ĂAăaĔEĕeĞGğgĬIĭiŎOŏoŬUŭuЎУЙИйиўуӁЖӂжӐАӑаӖЕӗеḜȨḝȩẶẠặạᾰαᾸΑῐιῘΙῠυῨΥ"),
        ('\u0307', "ĊCċcĖEėeĠGġgİIŻZżzȦAȧaȮOȯoḂBḃbḊDḋdḞFḟfḢHḣhṀMṁmṄNṅnṖPṗpṘRṙrṠSṡsṤŚṥśṦŠṧšṨṢṩṣṪTṫtẆWẇwẊXẋxẎYẏyẛſ"),
        (
            '\u0308',
            "ÄAËEÏIÖOÜUäaëeïiöoüuÿyŸYΪΙΫΥϊιϋυϔϒЁЕЇІёеїіӒАӓаӚӘӛәӜЖӝжӞЗӟзӤИӥиӦОӧоӪӨӫөӬЭӭэӰУӱуӴЧӵчӸЫӹыḦHḧhṎÕṏõṺŪṻūẄW"
                + "ẅwẌXẍxẗt"
        ),
        ('\u0309', "ẢAảaẨÂẩâẲĂẳăẺEẻeỂÊểêỈIỉiỎOỏoỔÔổôỞƠởơỦUủuỬƯửưỶYỷy"),
        ('\u030A', "ÅAåaŮUůuẘwẙy"),
        ('\u030B', "ŐOőoŰUűuӲУӳу"),
        ('\u030C', "ČCčcĎDďdĚEěeĽLľlŇNňnŘRřrŠSšsŤTťtŽZžzǍAǎaǏIǐiǑOǒoǓUǔuǙÜǚüǦGǧgǨKǩkǮƷǯʒǰjȞHȟh"),
        ('\u030F', "ȀAȁaȄEȅeȈIȉiȌOȍoȐRȑrȔUȕuѶѴѷѵ"),
        ('\u0311', "ȂAȃaȆEȇeȊIȋiȎOȏoȒRȓrȖUȗu"),
        ('\u0313', "ἀαἈΑἐεἘΕἠηἨΗἰιἸΙὀοὈΟὐυὠωὨΩῤρ"),
        ('\u0314', "ἁαἉΑἑεἙΕἡηἩΗἱιἹΙὁοὉΟὑυὙΥὡωὩΩῥρῬΡ"),
        ('\u0323', "ḄBḅbḌDḍdḤHḥhḲKḳkḶLḷlṂMṃmṆNṇnṚRṛrṢSṣsṬTṭtṾVṿvẈWẉwẒZẓzẠAạaẸEẹeỊIịiỌOọoỢƠợơỤUụuỰƯựưỴYỵy"),
        ('\u0327', "ÇCçcĢGģgĶKķkĻLļlŅNņnŖRŗrŞSşsŢTţtȨEȩeḐDḑdḨHḩh"),
        ('\u0328', "ĄAąaĘEęeĮIįiŲUųuǪOǫo"),
        ('\u032D', "ḒDḓdḘEḙeḼLḽlṊNṋnṰTṱtṶUṷu"),
        ('\u0330', "ḚEḛeḬIḭiṴUṵu"),
        ('\u0331', "ḆBḇbḎDḏdḴKḵkḺLḻlṈNṉnṞRṟrṮTṯtẔZẕzẖh"),
        ('\u0338', "↚←↛→↮↔⇍⇐⇎⇔⇏⇒∄∃∉∈∌∋∤∣∦∥≁∼≄≃≇≅≉≈≠=≢≡≭≍≮<≯>≰≤≱≥≴≲≵≳≸≶≹≷⊀≺⊁≻⊄⊂⊅⊃⊈⊆⊉⊇⊬⊢⊭⊨⊮⊩⊯⊫⋠≼⋡≽⋢⊑⋣⊒⋪⊲⋫⊳⋬⊴⋭⊵\u2ADC⫝"),
        ('\u0342', "ἆἀἇἁἎἈἏἉἦἠἧἡἮἨἯἩἶἰἷἱἾἸἿἹὖὐὗὑὟὙὦὠὧὡὮὨὯὩᾶα῁¨ῆη῏᾿ῖιῗϊ῟῾ῦυῧϋῶω"),
        (
            '\u0345',
            "ᾀἀᾁἁᾂἂᾃἃᾄἄᾅἅᾆἆᾇἇᾈἈᾉἉᾊἊᾋἋᾌἌᾍἍᾎἎᾏἏᾐἠᾑἡᾒἢᾓἣᾔἤᾕἥᾖἦᾗἧᾘἨᾙἩᾚἪᾛἫᾜἬᾝἭᾞἮᾟἯᾠὠᾡὡᾢὢᾣὣᾤὤᾥὥᾦὦᾧὧᾨὨᾩὩᾪὪᾫὫᾬὬᾭὭᾮὮᾯὯᾲὰᾳα"
                + "ᾴάᾷᾶᾼΑῂὴῃηῄήῇῆῌΗῲὼῳωῴώῷῶῼΩ"
        ),
        (
            '\u05BC',
            "\uFB30\u05D0\uFB31\u05D1\uFB32\u05D2\uFB33\u05D3\uFB34\u05D4\uFB35\u05D5\uFB36\u05D6\uFB38\u05D8"
                + "\uFB39\u05D9\uFB3A\u05DA\uFB3B\u05DB\uFB3C\u05DC\uFB3E\u05DE\uFB40\u05E0\uFB41\u05E1\uFB43\u05E3"
                + "\uFB44\u05E4\uFB46\u05E6\uFB47\u05E7\uFB48\u05E8\uFB49\u05E9\uFB4A\u05EA"
        ),
        ('\u0654', "\u0623\u0627\u0624\u0648\u0626\u064A\u06C0\u06D5\u06C2\u06C1\u06D3\u06D2"),
        ('\u093C', "ऩनऱरऴळ\u0958क\u0959ख\u095Aग\u095Bज\u095Cड\u095Dढ\u095Eफ\u095Fय"),
        ('\u0A3C', "\u0A33ਲ\u0A36ਸ\u0A59ਖ\u0A5Aਗ\u0A5Bਜ\u0A5Eਫ"),
        ('\u0FB7', "\u0F43ག\u0F4Dཌ\u0F52ད\u0F57བ\u0F5Cཛ\u0F93\u0F92\u0F9D\u0F9C\u0FA2\u0FA1\u0FA7\u0FA6\u0FAC\u0FAB"),
        ('\u1B35', "ᬆᬅᬈᬇᬊᬉᬌᬋᬎᬍᬒᬑ\u1B3B\u1B3A\u1B3D\u1B3C\u1B40\u1B3E\u1B41\u1B3F\u1B43\u1B42"),
        (
            '\u3099',
            "がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひぶふべへぼほゔうゞゝガカギキグク"
                + "ゲケゴコザサジシズスゼセゾソダタヂチヅツデテドトバハビヒブフベヘボホヴウヷワヸヰヹヱヺヲヾヽ"
        ),
        ('\u309A', "ぱはぴひぷふぺへぽほパハピヒプフペヘポホ"),
    ];

    // Each word is a character and then its parts.
    private const string Others =
        "ªa ²2 ³3 µμ ¹1 ºo ¼1⁄4 ½1⁄2 ¾3⁄4 ĲIJ ĳij ĿL· ŀl· ŉʼn ſs ƠO\u031B ơo\u031B ƯU\u031B ưu\u031B "
        + "ǄDZ\u030C ǅDz\u030C ǆdz\u030C ǇLJ ǈLj ǉlj ǊNJ ǋNj ǌnj ǱDZ ǲDz ǳdz ȘS\u0326 șs\u0326 ȚT\u0326 "
        + "țt\u0326 \u0340\u0300 \u0341\u0301 \u0343\u0313 \u0374ʹ \u037E; \u0387· \u0622\u0627\u0653 "
        + "\u0625\u0627\u0655 \u09CB\u09C7\u09BE \u09CC\u09C7\u09D7 \u09DCড\u09BC \u09DDঢ\u09BC \u09DFয\u09BC "
        + "\u0B48\u0B47\u0B56 \u0B4B\u0B47\u0B3E \u0B4C\u0B47\u0B57 \u0B5Cଡ\u0B3C \u0B5Dଢ\u0B3C ஔஒ\u0BD7 "
        + "\u0BCA\u0BC6\u0BBE \u0BCB\u0BC7\u0BBE \u0BCC\u0BC6\u0BD7 \u0C48\u0C46\u0C56 \u0CC0\u0CBF\u0CD5 "
        + "\u0CC7\u0CC6\u0CD5 \u0CC8\u0CC6\u0CD6 \u0CCA\u0CC6\u0CC2 \u0CCB\u0CCA\u0CD5 \u0D4A\u0D46\u0D3E "
        + "\u0D4B\u0D47\u0D3E \u0D4C\u0D46\u0D57 \u0DDA\u0DD9\u0DCA \u0DDC\u0DD9\u0DCF \u0DDD\u0DDC\u0DCA "
        + "\u0DDE\u0DD9\u0DDF \u0F69ཀ\u0FB5 \u0F73\u0F71\u0F72 \u0F75\u0F71\u0F74 \u0F76\u0FB2\u0F80 "
        + "\u0F78\u0FB3\u0F80 \u0F81\u0F71\u0F80 \u0FB9\u0F90\u0FB5 ဦဥ\u102E ḀA\u0325 ḁa\u0325 ḪH\u032E "
        + "ḫh\u032E ṲU\u0324 ṳu\u0324 \u1F71α\u0301 \u1F73ε\u0301 \u1F75η\u0301 \u1F77ι\u0301 \u1F79ο\u0301 "
        + "\u1F7Bυ\u0301 \u1F7Dω\u0301 \u1FBBΑ\u0301 \u1FBEι \u1FC9Ε\u0301 \u1FCBΗ\u0301 \u1FD3ι\u0308\u0301 "
        + "\u1FDBΙ\u0301 \u1FE3υ\u0308\u0301 \u1FEBΥ\u0301 \u1FEF` \u1FF9Ο\u0301 \u1FFBΩ\u0301 ‑‐ ․. ‥.. …... "
        + "″′′ ‴′′′ ‶‵‵ ‷‵‵‵ ‼!! ⁇?? ⁈?! ⁉!? ⁗′′′′ ⁰0 ⁱi ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻− ⁼= ⁽( ⁾) ⁿn ₀0 ₁1 ₂2 ₃3 ₄4 ₅5 "
        + "₆6 ₇7 ₈8 ₉9 ₊+ ₋− ₌= ₍( ₎) ₐa ₑe ₒo ₓx ₔə ₕh ₖk ₗl ₘm ₙn ₚp ₛs ₜt ₨Rs ℀a/c ℁a/s ℂC ℃°C ℅c/o ℆c/u ℇƐ "
        + "℉°F ℊg ℋH ℌH ℍH ℎh ℏħ ℐI ℑI ℒL ℓl ℕN №No ℙP ℚQ ℛR ℜR ℝR ℠SM ℡TEL ™TM ℤZ \u2126Ω ℨZ \u212AK "
        + "\u212BA\u030A ℬB ℭC ℯe ℰE ℱF ℳM ℴo ℵ\u05D0 ℶ\u05D1 ℷ\u05D2 ℸ\u05D3 ℹi ℻FAX ℼπ ℽγ ℾΓ ℿΠ ⅀∑ ⅅD ⅆd ⅇe "
        + "ⅈi ⅉj ⅐1⁄7 ⅑1⁄9 ⅒1⁄10 ⅓1⁄3 ⅔2⁄3 ⅕1⁄5 ⅖2⁄5 ⅗3⁄5 ⅘4⁄5 ⅙1⁄6 ⅚5⁄6 ⅛1⁄8 ⅜3⁄8 ⅝5⁄8 ⅞7⁄8 ⅟1⁄ ⅠI ⅡII ⅢIII "
        + "ⅣIV ⅤV ⅥVI ⅦVII ⅧVIII ⅨIX ⅩX ⅪXI ⅫXII ⅬL ⅭC ⅮD ⅯM ⅰi ⅱii ⅲiii ⅳiv ⅴv ⅵvi ⅶvii ⅷviii ⅸix ⅹx ⅺxi ⅻxii "
        + "ⅼl ⅽc ⅾd ⅿm ↉0⁄3 \u2329〈 \u232A〉 ﬀff ﬁfi ﬂfl ﬃffi ﬄffl ﬅst ﬆst \uFB1D\u05D9\u05B4 "
        + "\uFB1F\u05F2\u05B7 \uFB2A\u05E9\u05C1 \uFB2B\u05E9\u05C2 \uFB2C\uFB49\u05C1 \uFB2D\uFB49\u05C2 "
        + "\uFB2E\u05D0\u05B7 \uFB2F\u05D0\u05B8 \uFB4B\u05D5\u05B9 \uFB4C\u05D1\u05BF \uFB4D\u05DB\u05BF "
        + "\uFB4E\u05E4\u05BF ｡。 ｢「 ｣」 ､、 ･・ ｦヲ ｧァ ｨィ ｩゥ ｪェ ｫォ ｬャ ｭュ ｮョ ｯッ ｰー ｱア ｲイ ｳウ ｴエ "
        + "ｵオ ｶカ ｷキ ｸク ｹケ ｺコ ｻサ ｼシ ｽス ｾセ ｿソ ﾀタ ﾁチ ﾂツ ﾃテ ﾄト ﾅナ ﾆニ ﾇヌ ﾈネ ﾉノ ﾊハ ﾋヒ ﾌフ ﾍヘ "
        + "ﾎホ ﾏマ ﾐミ ﾑム ﾒメ ﾓモ ﾔヤ ﾕユ ﾖヨ ﾗラ ﾘリ ﾙル ﾚレ ﾛロ ﾜワ ﾝン ﾞ\u3099 ﾟ\u309A ";

    private static readonly Dictionary<char, string> Parts = Index();

    public static void Append(char character, StringBuilder text)
    {
        if (character is >= '\uAC00' and <= '\uD7A3')
        {
            AppendHangul(character - 0xAC00, text);
        }
        else if (character is >= '\uFF01' and <= '\uFF5E')
        {
            // The full-width forms of ASCII.
            text.Append((char)(character - 0xFEE0));
        }
        else if (Parts.TryGetValue(character, out string? parts))
        {
            foreach (char part in parts)
            {
                Append(part, text);
            }
        }
        else
        {
            text.Append(character);
        }
    }

    // A syllable's number is (initial * 21 + vowel) * 28 + final, where final 0 is none.
    private static void AppendHangul(int syllable, StringBuilder text)
    {
        text.Append((char)(0x1100 + (syllable / (21 * 28))));
        text.Append((char)(0x1161 + (syllable / 28 % 21)));
        if (syllable % 28 > 0)
        {
            text.Append((char)(0x11A7 + (syllable % 28)));
        }
    }

    private static Dictionary<char, string> Index()
    {
        Dictionary<char, string> parts = Others
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .ToDictionary(word => word[0], word => word[1..]);
        foreach ((char mark, string pairs) in Marked)
        {
            for (int i = 0; i < pairs.Length; i += 2)
            {
                parts.Add(pairs[i], $"{pairs[i + 1]}{mark}");
            }
        }

        return parts;
    }
}
