package plaintext

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/korean"
)

// usualSyllables are the quarter of the code page's syllables of which nearly all Korean words and names are made.
const usualSyllables = "" +
	"가각간갈감갑값강같개객거건걸검것게겠겨격견결겸경계고곡곤골곳공과곽관괄광교구국군권귀규균그극근글금급" +
	"기긴길김깊까깨꿈끌끝나낙난날남낮내너널넘넣네녀년념녕노농높놓뇌누눈뉴느는늘능니님다닥단닫달담답당대더" +
	"덕던데덴델도독돈돌동되된될됨됩두둔둘뒤드득든들등디딩따땅때라락란람랑래랙랜램략량러럭런럼럽레렉려력련" +
	"렬령로록론롤롬롭료룡루룰룹류륙륜률륭르른를름릉리릭린릴림립링마막만말망맞매맥맵맹머먼멀메멘멤며면명모" +
	"목몬못무묵문물므미민밀바박밖반받발밤방배백버번범법베벤벨변별병보복본볼봄봉부북분불뷰브블비빈빌빙빛빨" +
	"뿐사삭산살삼상새색생서석선설섬섭성세셀션소속손솔솜송쇄수숙순술숨숭스슨슬습승시식신실심십싱쌍쓰씨아악" +
	"안않알암압았앙앞애액야약양어억언얼엄업없었에엔엘엠여역연열염엽였영예오옥온올옹와완왕외요욕용우욱운울" +
	"움웅워원월웨위윈유육윤율융으은을음읍응의이익인일읽임입있자작잔잘잠잡장재저적전절점접정제젝져조족존종" +
	"좋좌주죽준줄중즈증지직진질짐집징짧째쪽차찬찰참창찾채책처척천철첨청체초촉촌총최추축춘출충취측치칙친칠" +
	"침칭카칸칼캐캠커컨컬컴케켓코콘콜쿠큐크큰클키킹타탁탄탈탐탑탕태택탭터턴테텍템토통투튜트특튼틀티팀팅파" +
	"판팔패팽퍼펌페편평포폭폰폴표푸풀품풍프플피픽핀필핑하학한할함합항해핸했행향허헌험헤혁현혈협형혜호혹혼" +
	"홀홍화확환활황회획효후훈휘휴흐흠흡흥희히힘"

// asHangul reports whether the words have the bytes of Korean, and whether they then also look like that language.
// Chinese and Japanese often have the same bytes, but they fall on any syllables.
func (s *sample) asHangul() (fits, isKorean bool) {
	text, _ := korean.EUCKR.NewDecoder().Bytes(bytes.Join(s.words, []byte(" "))) // what does not fit becomes U+FFFD
	if s.long*3 <= len(s.words) || bytes.ContainsFunc(text, isNotKorean) {
		return false, false
	}
	var all, rare int
	for _, r := range string(text) {
		if !unicode.Is(unicode.Hangul, r) {
			continue
		}
		all++
		if !strings.ContainsRune(usualSyllables, r) {
			rare++
		}
	}
	return true, all > 0 && rare*6 <= all
}

func isNotKorean(r rune) bool {
	return r == utf8.RuneError || unicode.IsLetter(r) && r >= utf8.RuneSelf && !unicode.Is(unicode.Hangul, r)
}
